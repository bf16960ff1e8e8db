"""Ink for symbols that have little or none: from fonts, from related real ink, and from forms that pens make."""
