"""The methods that list Hilbert and Graver bases, which race against Theorem 7.1, and circuits.

Read lifting.py first.
"""
