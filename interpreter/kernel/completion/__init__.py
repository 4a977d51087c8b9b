"""Groebner bases of lattices and their staircases: the test sets of section 7.2 that shorten a projection.

Read groebner.py first.
"""
