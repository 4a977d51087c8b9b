"""The driver that every front end shares, the printing of values, and the Python API.

Read driver.py first: it is the whole pipeline, from text to answer.
"""
