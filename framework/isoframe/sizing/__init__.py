"""The choice of isolators and dampers, by repeated runs."""
