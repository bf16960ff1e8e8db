"""Scripts that build the project's assets. Run them from the project's root, as `python -m tools.NAME`."""
