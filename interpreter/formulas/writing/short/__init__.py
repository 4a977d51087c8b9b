"""Short expressions for the values of a formula. Each is equal to the value by construction, and the shortest is taken.

spellings.py rewrites one polynomial. For one parameter, stretches.py cuts the line into quasi-polynomials, waves.py
splits those by their periods, and candidates.py tries floors, rounding and periodic lists on them.
"""
