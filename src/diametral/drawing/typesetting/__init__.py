"""Measuring and setting text, wherever it stands: fonts, formulas, shortened names and the legend."""
