"""Walks down the faces of a pointed cone whose rays and facets are both known: face counts, volumes, graded series.

Read incidence.py first, then descent.py.
"""
