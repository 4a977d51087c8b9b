"""Parses a script."""

from __future__ import annotations

from lark import Token, UnexpectedToken

from .automaton import Automaton
from .scanning import tokens_of
from .source import Source
from .tables import lalr_parser
from .tokens import Layout
from .tree import Statement


def parse(source: Source) -> list[Statement]:
    """The statements of a script. Raises an InputError, which is an UnfinishedError if more text could mend it."""
    automaton, layout = Automaton(source), Layout(source)
    accepted: list[Token] = []  # of the current statement
    try:
        for token in layout.arrange(tokens_of(source)):
            automaton.feed(token)
            accepted.append(token)
            if token.type == "END":
                accepted.clear()
    except UnexpectedToken as error:
        from .complaints import about_token

        raise about_token(layout, accepted, error.token, _acceptable(accepted)) from None
    statements: list[Statement] = automaton.finish()
    return statements


def _acceptable(tokens: list[Token]) -> set[str]:
    """Which of `then`, `else`, `:` and `}` could have followed the tokens of a statement."""
    return {kind for kind in ("THEN", "ELSE", "COLON", "RBRACE") if _accepts([*tokens, Token(kind, "")])}


def _accepts(tokens: list[Token]) -> bool:
    parser = lalr_parser().parse_interactive("")
    try:
        for token in tokens:
            parser.feed_token(token)
    except UnexpectedToken:
        return False
    return True
