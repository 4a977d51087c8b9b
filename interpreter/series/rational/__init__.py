"""Short rational functions, apart from any side of expansion.

Read sums.py first. specialisation.py passes through the poles of single terms (Theorem 2.6).
"""
