"""Adapting to one writer's hand: remembering what the networks made of their formulas, and what was right."""
