"""Series as text, as LaTeX and as SymPy expressions.

Read notation.py first.
"""
