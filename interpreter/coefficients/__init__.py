"""Formulas with a parameter t in the coefficients, which are quasi-polynomials from some t on.

Ordinary integers guess, and polynomials in t prove. Read expressions.py and numbers/classes.py first, then
evaluation.py. `polytopes` and `semigroups` hold the methods, and `logic` brings a condition to them.
"""
