"""Rounding, printing and other everyday words."""
