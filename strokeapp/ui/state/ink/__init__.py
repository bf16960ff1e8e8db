"""The ink on a canvas, the pen events that draw it, and the file that it was opened from."""
