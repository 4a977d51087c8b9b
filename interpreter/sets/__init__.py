"""Sets of lattice points as signed sums of cells."""
