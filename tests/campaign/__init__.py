"""The differential campaign: generated programs whose answers are known by brute force or from a peer."""
