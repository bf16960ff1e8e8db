"""Strokes as the networks see them: their encoding, their geometry, and their division into lines."""
