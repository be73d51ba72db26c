"""The output of a run as data: its folder, its geometry and comparisons."""
