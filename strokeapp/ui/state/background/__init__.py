"""Threads and processes for work that must not delay the pen."""
