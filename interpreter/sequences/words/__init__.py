"""Words of any length under a local condition: their states, and from those their series and their optima.

Read expressions.py first, then reading.py, states.py and answers.py.
"""
