"""Counting the lattice points of a polytope: by cones (Theorem 3.1), or slice by slice.

Read planner.py first.
"""
