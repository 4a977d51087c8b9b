"""The files of other tools.

Read reader.py first: it tells the format of a file, and hands it to that format's reader.
"""
