"""The readers that turn a file into a building."""
