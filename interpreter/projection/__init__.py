"""The image of the lattice points of a polyhedron, as cells that hold each value once (Theorem 1.7).

flatness.py and thin_regions.py are the paper's proof. The other methods are short cuts that planner.py races against
it. Elimination and shifts come before any race, and run in kernel/cells. Read images.py first.
"""
