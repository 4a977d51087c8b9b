"""Finite sets with many short coordinates, under any condition: decision diagrams and depth-first search.

A problem is a box and a circuit that tells its points apart. Cones cost time exponential in the dimension; here the
cost is that of the states which a condition needs, or of the branches which it leaves. Read circuit.py first, then
answers.py. The package `merging` finds what is interchangeable.
"""
