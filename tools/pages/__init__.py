"""Training the network that finds the regions of a page."""
