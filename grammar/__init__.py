"""The Lark grammar of the language, as package data."""
