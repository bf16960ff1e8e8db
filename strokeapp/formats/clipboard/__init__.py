"""Ink that another program has copied. Nothing here imports Qt."""
