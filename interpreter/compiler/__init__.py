"""From syntax trees to values and nodes of the DAG.

Read expressions.py first: it evaluates a tree. loops.py runs `for` and the quantifiers.
"""
