"""Widgets and actions that the views share. None of them depends on a view."""
