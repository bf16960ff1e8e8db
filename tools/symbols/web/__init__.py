"""Which commands KaTeX and MathJax accept, and what to write in place of the others."""
