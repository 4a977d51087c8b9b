"""The hot loops in C++, and their plain Python twins."""
