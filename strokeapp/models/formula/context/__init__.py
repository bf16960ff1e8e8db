"""The two networks that see a symbol in its context, and the labels and links that they score."""
