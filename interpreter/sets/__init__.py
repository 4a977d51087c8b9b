"""The lazy sets that the evaluator holds, and the queries about them.

A set finds its cells only when a question needs them (Corollary 3.7, Theorem 1.7). Read lattice_set.py first, then
operations.py and queries.py.
"""
