"""The order of one run, and the assembly of its summary and tables."""
