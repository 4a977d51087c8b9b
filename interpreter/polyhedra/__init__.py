"""Rational polyhedra and their lattice points."""
