"""Terms and conditions in bound variables, and the set nodes that they define.

Building one never fails for not being linear. Linear conditions become Boolean operations and projections (Corollary
3.7, Theorem 1.7), and any other is kept whole in a `condition` node. Read terms.py and conditions.py first, then
lowering.py.
"""
