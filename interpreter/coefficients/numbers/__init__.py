"""Polynomials in the parameter t, used as integers: classes.py, then arithmetic.py and quasi.py."""
