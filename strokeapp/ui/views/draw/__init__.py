"""The Draw view: write one symbol, and copy it as text."""
