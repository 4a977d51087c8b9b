"""Frozen, interned nodes with stable digests, and the rules that rewrite them.

Read node.py first, then build.py.
"""
