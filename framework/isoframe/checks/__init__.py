"""The code checks, and the code-level forces on which they depend."""
