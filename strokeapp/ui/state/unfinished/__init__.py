"""Saving a window's unfinished work, and restoring it at the next start."""
