"""The fast engine, which performs fast nonlinear analysis (FNA)."""
