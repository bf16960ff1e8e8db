"""Training the grouping network, the reading network and the language model with PyTorch."""
