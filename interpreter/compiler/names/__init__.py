"""What each name refers to: the definitions of a script, its imports, and the library.

Read program.py first.
"""
