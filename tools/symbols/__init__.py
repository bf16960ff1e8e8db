"""Build the symbol table and the glyph outlines: `python -m tools.symbols CORPUS`."""
