"""Lengths and exponents as parameters: sequences with a linear recurrence, derived and proved.

`words` turns a condition on a word of any length into a transfer matrix, and that into a series. `series` has the
power series with any denominator. `formulas` has the formulas that hold powers and coefficients of such series.
"""
