"""Aligning ink with LaTeX: the reader's scores, searched under the constraint that the tree is the given one."""
