"""The two walks over the points of a box that meet a circuit: by layers of merged states, and depth first.

Read gates.py first, then layers.py and search.py. sorting.py makes more states equal.
"""
