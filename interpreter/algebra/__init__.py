"""Hilbert bases, Graver bases, neighbours and the generators of semigroups (section 7 of the paper).

Read hilbert.py first: it is Theorem 7.1.
"""
