"""Counts, sums and optima as functions of parameters: piecewise quasi-polynomials.

They are read off the unimodular cones of Theorem 3.1, without chambers. Read formula.py first, then fibres.py and
cones.py. `steps` holds the algebra of floors, and `writing` turns a formula into text.
"""
