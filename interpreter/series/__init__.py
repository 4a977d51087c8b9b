"""Laurent series held as short sums of rational functions."""
