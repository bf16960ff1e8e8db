"""Ink, its moments, and the series and features that come from them. NumPy and SciPy only."""
