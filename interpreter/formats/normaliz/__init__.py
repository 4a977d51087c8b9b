"""The input files of Normaliz.

Read items.py for their syntax, and meaning.py for the set that they describe.
"""
