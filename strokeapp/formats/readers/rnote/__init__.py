"""Rnote's documents, from version 0.5 on, and its clipboard."""
