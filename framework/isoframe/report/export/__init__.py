"""Figures, workbooks and LaTeX tables, as files for a thesis."""
