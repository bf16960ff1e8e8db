"""The middle lines of strokes that are painted as filled outlines."""
