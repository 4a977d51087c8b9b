"""Counts, sums and optima as functions of parameters: piecewise quasi-polynomials.

They are read off the unimodular cones of Theorem 3.1, without chambers. Read formula.py first, then fibres.py and
cones.py. kind.py is what the rest of lps asks of any formula, and piecewise.py answers it for these.
`steps` holds the algebra of floors, and `writing` turns a formula into text.
"""
