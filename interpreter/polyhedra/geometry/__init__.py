"""What is asked of a polyhedron in a lattice of its own: faces, volumes, integrals and the hull of its points.

Each question is put to the polyhedron's frame, where it is pointed and of full dimension. Read frames.py first.
"""
