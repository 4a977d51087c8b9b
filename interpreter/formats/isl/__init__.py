"""Sets and maps in isl's notation. Read sets.py first.

isl's own reader is not used: it eliminates the quantifiers under a negation as it reads, which cannot be interrupted
and takes minutes for the gaps of <101, 157, 233>.
"""
