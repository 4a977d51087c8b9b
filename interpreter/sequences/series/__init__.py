"""Power series whose denominator is any polynomial with a constant term.

Read fractions.py first. recurrences.py finds such a series from its terms, with a proof, and far.py one far term.
"""
