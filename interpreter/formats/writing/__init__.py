"""Polyhedra, sets and lists of points, written in the formats of other tools and as scripts.

api/export.py chooses among them.
"""
