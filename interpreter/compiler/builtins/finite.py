"""Functions for conditions over finite sets."""
