"""Synthetic handwritten formulas. A tree is sampled, laid out in a random style, and filled with ink of symbols."""
