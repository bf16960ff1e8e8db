"""One module or package per format. Each has a `read(source)` that yields samples."""
