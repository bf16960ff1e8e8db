"""Tables with one row per point: CSV, TSV, and columns between spaces."""
