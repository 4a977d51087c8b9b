"""Formulas for counts whose cones or cells are too many, although their values are cheap.

Each method takes the plain rows of system.py, and raises UnsuitedError if they do not have its shape.
"""
