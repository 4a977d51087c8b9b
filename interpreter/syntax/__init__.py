"""From text to a syntax tree in which each node knows its place.

Read tree.py first, then parser.py.
"""
