"""From a question about words, as terms and conditions, to the input of the engine `sequences`.

Read statement.py first. translation.py, comparisons.py and ranges.py then write its parts as the engine's expressions.
"""
