"""Pictures in characters, for a terminal: picture.py of a set, and graph.py of a formula."""
