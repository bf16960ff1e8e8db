"""Excalidraw's drawings, in its own files and in Obsidian's notes."""
