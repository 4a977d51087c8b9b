"""What the REPL, `lps help` and the language server all know of the language: its help, and the text at a cursor.

Read manual.py first.
"""
