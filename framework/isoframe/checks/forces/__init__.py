"""Code-level forces and displacements: reduced, and raised to the code's minimums."""
