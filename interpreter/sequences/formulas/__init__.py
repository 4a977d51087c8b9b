"""Formulas that hold powers c^form and coefficients of rational series.

Read factors.py first, then exponential.py. sums.py sums such a formula, and generating.py finds its series.
"""
