"""Nonlinear response-history analysis, and its two engines."""
