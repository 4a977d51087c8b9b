"""Formulas as values of the language. Read derivation.py first."""
