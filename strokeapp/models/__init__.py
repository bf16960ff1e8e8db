"""Recognition: spaces, centres, teaching, the model file and the public classes."""
