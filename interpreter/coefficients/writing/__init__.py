"""Expressions as text: in the language (script.py), and for other programs (targets.py)."""
