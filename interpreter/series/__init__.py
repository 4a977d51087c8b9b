"""Laurent series held as short sums of rational functions (sections 2 and 3 of the paper).

Read series.py first. one_cell.py is Theorem 3.1, substitution.py Theorem 2.6, and hadamard.py Lemma 3.4.
"""
