"""Training the grouping network and the reading network with PyTorch."""
