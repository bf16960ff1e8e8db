"""From the networks' scores to the best groups, labels and links, and then to the formula tree."""
