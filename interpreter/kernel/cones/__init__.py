"""Barvinok's signed decomposition into unimodular cones, and their sum at x = 1 (Theorem 3.1).

Read signed_cones.py first, then todd.py.
"""
