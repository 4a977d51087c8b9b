"""One module a suite: `instances()` gives its problems, and an optional `summary(results)` gives closing lines."""
