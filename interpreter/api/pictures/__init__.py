"""Pictures of sets.

Read picture.py first: it finds exactly what is shown, and drawing.py puts that on matplotlib.
"""
