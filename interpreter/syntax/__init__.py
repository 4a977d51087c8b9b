"""From text to a syntax tree whose nodes know where they were written."""
