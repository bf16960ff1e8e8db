"""Training and evaluating models. Recognition needs none of it."""
