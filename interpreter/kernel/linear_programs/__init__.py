"""Exact linear programming, and the vertices and rays of polyhedra.

Read simplex.py first.
"""
