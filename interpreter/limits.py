"""The sizes past which lps refuses with a LimitError. docs/limits.md lists them for users."""

MAX_LIST_LENGTH = 10**7
"""Items of a list, and points of a set that is listed."""

MAX_DIMENSION = 1000
"""Coordinates of a set or series."""
