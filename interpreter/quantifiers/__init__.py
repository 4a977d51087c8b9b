"""Sets and least points stated without quantifiers: as regions, whose inequalities may hold floors.

Read boolean.py first, then systems.py and simplex.py, which remove the variables under a quantifier. description.py
does that for a whole set, and merging.py makes its regions few. Unlike `projection`, none of this is polynomial in the
digits of the coefficients, so it always runs under a budget or in a race.
"""
