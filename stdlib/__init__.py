"""The library that every script has in scope, written in .lps."""
