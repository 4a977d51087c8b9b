"""The memoised walk over the DAG."""
