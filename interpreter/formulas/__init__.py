"""Counts as functions of parameters: quasi-polynomials and their periods.

They are read off the unimodular cones of Theorem 3.1. Read quasi_polynomial.py first.
"""
