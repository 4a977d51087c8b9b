"""The powers of a transfer matrix on a vector of long integers."""
