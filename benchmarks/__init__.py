"""Measurements on real ink. Run them from the project's root, as `python -m benchmarks.NAME CORPUS`."""
