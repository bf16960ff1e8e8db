"""Cluster centres: their scores, sizes and pictures, taught ones, and explaining an answer by them."""
