"""The memoised walk over the DAG, the cache of answers, and the cluster.

Read walk.py first.
"""
