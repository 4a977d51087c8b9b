"""Step polynomials: polynomials in integer variables and floors of them, each under a guard of inequalities.

Read forms.py first, then terms.py.
"""
