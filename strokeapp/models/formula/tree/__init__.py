"""From the linked symbols of a reading to the formula tree, with its words and numbers."""
