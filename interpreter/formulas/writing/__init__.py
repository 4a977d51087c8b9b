"""Formulas as text: for people, for other programs, and for SymPy. Read layout.py first, then notation.py."""
