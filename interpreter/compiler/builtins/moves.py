"""Markov and Groebner bases, circuits, and factorisations."""
