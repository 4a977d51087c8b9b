"""The `lps` command, one module for each of its subcommands, and the notebook magic.

Read main.py first, then run.py.
"""
