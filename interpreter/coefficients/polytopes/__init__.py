"""Polyhedra whose rows are polynomials in t: sums.py and optima.py, which rest on tableau.py and cones.py."""
