"""Synthetic ink for symbols that have little or no real ink: from fonts, related symbols and sketched pen forms."""
