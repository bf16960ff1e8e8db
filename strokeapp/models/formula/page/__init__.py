"""Finding the formulas on a page of notes, and reading them."""
