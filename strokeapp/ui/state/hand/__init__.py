"""Learning the writer's hand from accepted formulas, storing it, and forgetting it."""
