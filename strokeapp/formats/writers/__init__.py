"""One module per format that the project writes."""
