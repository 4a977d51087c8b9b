"""Finds the coordinates and values that are interchangeable in the conditions still open, so that states merge.

No symmetry of the whole problem is needed. After each variable, what is left of the circuit is a graph, and a swap of
that graph exchanges fields of the state, or values, without changing its future. The kernel sorts what can be swapped.
Read plan.py first, then graph.py.
"""
