"""Readers for the files of LattE, cdd, Normaliz, 4ti2 and isl, and for CSV."""
