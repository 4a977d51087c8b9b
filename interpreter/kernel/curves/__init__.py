"""The hot loops of curved regions: walks along an arc, nested loops by roots, and sums of Moebius's function.

Read paths.py first, and then hull.py. A walk or a nest does a list of tasks, each for a limited number of steps, and
hands back what is left of them. So its caller counts the work and reports progress, whatever the number of threads.
"""
