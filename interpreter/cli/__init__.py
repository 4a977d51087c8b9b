"""The `lps` command, one module for each of its subcommands, and the notebook magic.

Read main.py first, then run.py. repl/ is the prompt, editor/ the language server, and guide/ the help that they share.
"""
