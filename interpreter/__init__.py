"""Lattice-point sets, counted, cut and summed exactly without being listed."""
