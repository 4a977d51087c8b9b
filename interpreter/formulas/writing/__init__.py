"""Formulas as text: for people, and for other programs.

layout.py cuts a formula into cases, and the package `short` finds a short expression for each. Those are the trees of
expressions.py, which spelling.py turns into the words of the language. The other notations override its words.
"""
