"""Numerical semigroups whose generators are polynomials in t, by their Apéry sets. Read apery.py first."""
