"""From conditions that were kept whole to what engines take: cells, circuits and tables.

Read forms.py first.
"""
