"""The command, the REPL, plots and the notebook magic."""
