"""Spaces, cluster centres, training, evaluation, the model file and the symbol table."""
