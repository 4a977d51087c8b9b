"""From conditions to systems of rows: reading.py makes a tree, and pieces.py or digits.py cuts it into systems."""
