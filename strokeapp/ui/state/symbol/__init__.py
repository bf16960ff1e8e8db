"""Reading ink as one symbol, and copying or collecting the symbols that were read."""
