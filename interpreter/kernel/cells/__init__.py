"""The loops over the rows of cells: normal form, cutting, fibre products, merging and exact projection.

A function marked `native` runs in C++ when the module is built. The two may choose different coordinates and cuts for
the same set. Read cell.py first, then normal_form.py.
"""
