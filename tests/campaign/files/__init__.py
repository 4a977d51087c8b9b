"""Random files in the formats of other tools, compared with each tool's own reading.

A module here has `written(random)`, which gives a Sample, and `reading(sample, run)`, which asks the peer and gives
a query on the value `S` of the file with what it must print. trial.py puts the two together.
"""
