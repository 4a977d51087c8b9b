"""Lattice points under polynomial conditions: curved regions, equations of degree 2, and coprime coordinates.

conditions.py has the input. parts.py solves what can be solved, totals.py counts and sums what is left, optima.py and
order.py find points, and bounds.py proves that a region is finite. The other files are the methods that those choose.
"""
