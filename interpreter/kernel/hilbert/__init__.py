"""The methods that list Hilbert and Graver bases, which race against Theorem 7.1.

Read lifting.py first.
"""
