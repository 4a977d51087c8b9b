"""What the operators and relations mean on numbers, lists, sets and series.

Read operators.py first: it chooses by the kinds of the operands.
"""
