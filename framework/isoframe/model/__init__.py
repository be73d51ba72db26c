"""The building in coordinates, and its mesh, loads and masses."""
