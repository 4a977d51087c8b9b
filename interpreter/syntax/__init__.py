"""From text to syntax trees with spans."""
