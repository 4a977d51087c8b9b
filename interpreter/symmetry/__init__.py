"""Finite groups that act on lattice points: their orders and classes, least points of orbits, symmetries of polytopes.

Every group is studied as a group of permutations, and that as symmetric factors under a smaller group. Read groups.py
first, then structure.py and classes.py.
"""
