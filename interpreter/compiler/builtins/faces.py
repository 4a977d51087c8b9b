"""The faces, measures and lattices of polyhedra."""
