"""Cells, which are the lattice points of a polyhedron under an affine map, and signed sums of them.

Boolean operations (Lemma 3.4, Corollary 3.7) are done here, before any cone is split. Read cell.py first, then
normal_form.py and boolean.py.
"""
