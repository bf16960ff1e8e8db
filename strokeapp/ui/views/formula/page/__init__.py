"""What the Formula view adds while it shows a page."""
