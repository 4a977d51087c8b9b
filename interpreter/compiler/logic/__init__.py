"""Terms and conditions in bound variables, and the sets that they define.

Presburger conditions become Boolean operations and projections (Corollary 3.7, Theorem 1.7). Read conditions.py first,
then lowering.py.
"""
