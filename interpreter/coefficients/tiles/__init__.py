"""Further parameters beside the one in the coefficients, as n beside a tile size. Read solving.py first."""
