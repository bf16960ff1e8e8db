"""One package per view. No view imports another."""
