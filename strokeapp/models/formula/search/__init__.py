"""From the networks' scores to the best groups, links and labels."""
