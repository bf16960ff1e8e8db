"""A page of notes: its regions, the formula that is chosen among them, and copying them all."""
