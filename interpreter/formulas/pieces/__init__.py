"""A formula as a person would state it: few disjoint pieces, each multiplied out, without needless floors.

All of it runs under a budget, since the pieces can be exponentially more than the terms. Read chambers.py first.
"""
