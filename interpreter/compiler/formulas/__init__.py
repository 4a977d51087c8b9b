"""Counts, sums and optima that depend on bound variables, and the formulas that are made of them.

Under a binder such a number is a Tally, which only records what was written. `formula` and `sum` turn it into nodes.
Read tallies.py first, then nodes.py.
"""
