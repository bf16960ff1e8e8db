"""The Symbols view: the symbols that the model knows, the ink that was taught, and the learned handwriting."""
