"""Pictures of sets and formulas.

Read picture.py first: it finds exactly what is shown, and drawing.py puts that on matplotlib. graph.py and
graph_drawing.py do the same for a formula.
"""
