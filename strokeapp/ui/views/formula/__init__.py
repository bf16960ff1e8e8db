"""The Formula view: write a whole formula, correct its reading, and copy it."""
