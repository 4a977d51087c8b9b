"""The interactive prompt.

Read conversation.py first: it says what becomes of each input. prompt.py only reads lines.
"""
