"""Rational polyhedra: their vertices, volume and width, and counting and optimising over their lattice points.

counting.py and decomposition.py are Theorem 3.1, and width.py serves section 4. Read polyhedron.py first.
"""
