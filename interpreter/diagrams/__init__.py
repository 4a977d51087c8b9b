"""Finite sets with many short coordinates, as decision diagrams."""
