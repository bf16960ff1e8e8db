"""The symbol table, the formula tree, and one writer per notation."""
