"""Functions of formulas in parameters."""
