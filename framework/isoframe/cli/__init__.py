"""The commands. No engineering here. Each imports its work when it runs, so that help comes at once."""
