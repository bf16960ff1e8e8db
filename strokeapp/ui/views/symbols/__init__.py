"""The Symbols view: the symbols that the model knows, and the ink that the user has taught it."""
