"""Sets of lattice points as signed sums of cells: Boolean operations, projection, and the questions they answer."""
