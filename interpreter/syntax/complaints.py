"""Says in the user's terms why the parser stopped."""

from __future__ import annotations

import re
import unicodedata

from lark import Token

from ..errors import InputError
from .source import Source, Span
from .tokens import OPERATORS, Layout, span_of

_CHARACTERS = {
    "!": "write `not` for a negation, `!=` for unequal, and `factorial(n)` for n!",
    "~": "write `not` for a negation, and `complement(S)` for a set",
    "@": "write `A * x` for a product with a matrix",
    "$": "write a formula without LaTeX; symbols such as ≤ and ∈ work as they are",
    "?": "write `if condition then a else b`; in the REPL, `:help NAME` describes a name",
    ".": "write a decimal with digits on both sides, as in `0.5`, and a range with two dots, as in `1..9`",
    "≡": "write a congruence as `n mod 3 == 1`",
    "⊂": "write `<=` for a subset, and `<` for a proper one",
    "∅": "write `{}`",
    "÷": "write `/`",
    "⌊": "write `floor(x)`",
    "⌈": "write `ceil(x)`",
    "⟨": "write `semigroup(3, 5)`",
    "⇒": "write `not a or b`",
    "→": "write `not a or b`",
    "∑": "write `sum(expr for x in S)`",
    "\ufffd": "the file is not in UTF-8; save it as UTF-8",
}

# Each mistake is known by the outline of the statement, up to and with the token that did not fit.
_MISTAKES = [
    (r"^(SLASH|MOD)$", "a comment starts with `#`; to go on, put the operator at the end of the line above"),
    (r"^BAR$", "write `count(S)` for a size and `abs(x)` for an absolute value; to go on, end the line above with `|`"),
    (r"^LESS$", "write `semigroup(3, 5)` for a semigroup; to go on, put the operator at the end of the line above"),
    (r"^NUMBER NUMBER$", 'write `1_000` for a long number; a file of LattE or 4ti2 is taken in by `read("file")`'),
    (r"(PLUS|MINUS|TIMES|SLASH) ASSIGN$", "a name keeps its value: give the new value a new name"),
    (r"BACKSLASH IN$", "write `in` or `∈`, without LaTeX"),
    (r"LBRACE.* COLON BAR$", "write `abs(x)` for an absolute value, and `count(S)` for a size"),
    (r"RSQB MINUS GREATER$", "write `S(n) = { ... }` for a parameter, and `{ expr for p in S }` for a map"),
    (r"DOTS .*DOTS$", "`..` is looser than `*` and `+`, so put each range in parentheses: `(1..6) * (1..6)`"),
    (r"NAME STRING$", 'there are no format strings: write `print("p =", p)`, with commas between the values'),
    (r"STRING (NAME|NUMBER|STRING)$", 'put commas between the values: `print("p =", p)`'),
    (
        r"NAME (PLUS|TIMES) (CARET|COLON|RPAR|RBRACE)$",
        "write `N + 1` for the positive integers, and `(N + 1)^3` for points",
    ),
    (r"NAME LBRACE$", "a function is called with parentheses: `count({ ... })`"),
    (r"LSQB( NUMBER| NAME| COMMA| MINUS)* SEMICOLON$", "write a matrix as a list of rows: `[[1, 2], [3, 4]]`"),
    (r"SEMICOLON$", "`;` ends a statement; inside brackets write `,` for and, `or` for or, and `A | B` for a union"),
    (r"LSQB( \w+ COMMA)? COLON$", "write `rows(A)[i]` for a row, and `columns(A)[j]` for a column"),
    (r"LSQB \w+ COLON$", "for several items write `[v[i] for i in 1..3]`"),
    (r"LSQB(?!.* (RSQB|FOR)).* COLON$", "write a list of values as `[expr for i in 1..9]`"),
    (r"(PLUS|TIMES|AT_MOST|LESS) ELLIPSIS$", "write `sum(x[i] for i in 1..9)`, and likewise `product` or `all`"),
    (
        r"^NAME( LPAR RPAR)? ASSIGN NAME ASSIGN$",
        "a definition is one expression: make each step a definition of its own",
    ),
    (r"FOR (NAME|LPAR RPAR) (?!COMMA)\w+$", "name the set after `in`: `for i in 1..9`, or `for (x, y) in Z^2`"),
    (r"IN NUMBER COLON$", "a range is written `1..9`"),
    (r"(NAME|NUMBER|RPAR|RSQB|RBRACE) IF$", "write `if condition then a else b`; a filter follows `for x in S`"),
    (r"TIMES TIMES$", "write `^` for a power"),
    (r"SLASH SLASH$", "write `floor(a / b)` for a quotient, and `#` to start a comment"),
    (r"AMPERSAND AMPERSAND$", "write `and`"),
    (r"(BAR|COLON) BAR$", "write `or`"),
    (r"(ASSIGN|EQUAL) GREATER$", "write `>=` for at least, and `not a or b` for an implication"),
    (r"(ASSIGN|EQUAL) LESS$", "write `<=`"),
    (r"MINUS GREATER$", "write `not a or b` for an implication, and `f(x) = ...` for a function"),
    (r"LESS GREATER$", "write `!=`"),
    (r"^NAME COLON( ASSIGN)?$", "a definition is written `name = value`"),
    (r"LPAR MOD$", "write a congruence as `n mod 3 == 1`"),
    (r"ELLIPSIS( \w+)?$", "write a range with two dots, as in `1..9`, and with a step as `{ 2k + 1 for k in 0..4 }`"),
    (r"^IMPORT( \w+)?( END)?$", 'write `import "file.lps"`'),
    (r"^(AND|OR|IN|MOD|FOR|IF|THEN|ELSE|EXISTS|FORALL|NOT|ASSERT) ASSIGN$", "a keyword cannot be used as a name"),
    (r"^FOR$", "there are no loops; for a table of values write `[print(i, expr) for i in 1..9]`"),
    (r"FOR NAME COMMA$", "write `for (i, j) in S` for a set of pairs, or `for i in 1..9 for j in 1..9`"),
    (r"FOR .* IN .*COMMA$", "repeat the word: `for i in A for j in B`; write a condition after `if`"),
    (r"FOR .* IN .*(COLON|AND)$", "write a condition after `if`: `for x in S if condition`"),
    (r"FOR .* IF .*ELSE$", "to choose a value, write `if condition then a else b` before `for`"),
    (r"LBRACE.* COLON.* FOR$", "for a condition on each i write `all(condition for i in 1..9)`, or `any` for some i"),
    (r"FOR$", "`for` stands inside brackets: `[expr for i in 1..9]` is a list, and `sum(expr for ...)` a sum"),
    (
        r"COMMA NAME ASSIGN$",
        "arguments have no names, so leave out `name =`; to run over a range write `expr for i in 1..9`",
    ),
    (
        r"NAME LPAR(?!.* (LBRACE|EXISTS|FORALL)).* COLON$",
        "write `f(expr for p in S if condition)`, or a set `{ p in S : condition }`",
    ),
    (r"ASSIGN$", "to compare, write `==`; a definition stands on a line of its own"),
    (r"(THEN|ELSE)$", "write `if condition then a else b`"),
    (rf"^({'|'.join(OPERATORS)})$", "to go on, put the operator at the end of the line above"),
    (r"(ASSIGN|COLON|COMMA|LPAR|PLUS|AND) BAR$", "write `abs(x)` for an absolute value, and `count(S)` for a size"),
    (r"(ASSIGN|LPAR|BACKSLASH) LESS$", "write `semigroup(3, 5)` for the semigroup with these generators"),
    (r"(NUMBER|RPAR|RSQB) (NAME|NUMBER)$", "write `*` to multiply, or `,` between items; `3x` has no space"),
    (r"NAME (NAME|NUMBER)$", "write `*` to multiply, `,` between items, or `f(x)` to call a function"),
]

# Words of other languages, where they are the token that did not fit or the one before it.
_WORDS = {
    word: remedy
    for words, remedy in {
        "def lambda function return": "a function is defined as `f(x) = expression`",
        "let var const local": "a definition is written `name = value`, on a line of its own",
        "while do": "there are no loops; write `[expr for i in 1..9]`, or a function that calls itself",
        "from to": 'write `for i in 1..9` for a range, and `import "file.lps"` for a file',
        "print": 'write `print("label", value)`; a line that holds an expression prints its value too',
        "step by": "for a range with a step write `{ 3k + 1 for k in 0..9 }`, or filter it: `if n mod 3 == 1`",
        "maximize minimize subject": "write `max(expr for p in S if condition)`, or `min`",
        "choose": "write `binomial(n, k)`",
        "card": "write `count(S)`",
        "elif": "write `else if`",
        "fi end endif": "an `if` ends with the value after `else`",
        "where such with st": "write `{ x in S : condition }`, or after a `for`, `if condition`",
        "implies": "write `not a or b`",
        "iff xor": "compare the conditions: `(a) == (b)`, or `(a) != (b)`",
        "divides": "for 3 divides n write `n mod 3 == 0`",
        "div": "write `floor(a / b)`",
        "union cup intersect cap minus setminus": "write `A | B`, `A & B` or `A \\ B`",
        "subset subseteq": "write `A <= B`",
        "is": "write `==`, as in `n mod 2 == 0` for an even n; or call a test, as in `is_prime(n)`",
        "amb_space begin representation": 'a file of Normaliz or cdd is taken in by `read("file")`',
    }.items()
    for word in words.split()
}

_PRIME = "a name cannot hold a prime", "write `x1` or `x_` for x'"

_EXPECTED = {
    "THEN": "write `if condition then a else b`",
    "ELSE": "write `if condition then a else b`, with its `else`; an implication ends in `else true`",
}


def about_character(source: Source, offset: int) -> InputError:
    """The error for a character that starts no token."""
    character, span = source.text[offset], Span(source, offset, offset + 1)
    if character in "\"“”„'‘’":
        if character in "'’" and source.text[offset - 1 : offset].isalnum():
            return span.error(*_PRIME)
        return span.error("this string is not closed on its line", 'end it with `"`')
    if character == "." and source.text[offset + 1 : offset + 2].isalpha():
        return span.error("unexpected character `.`", "there are no methods: write `count(S)` for `S.count()`")
    if character == "." and source.text[offset - 1 : offset + 2] == " . ":
        return span.error("unexpected character `.`", "write `dot(u, v)` for a scalar product")
    shown = f"`{character}`" if character.isprintable() else f"U+{ord(character):04X}"
    if not character.isascii() and (name := unicodedata.name(character, "")):
        shown += f" ({name.lower()})"
    return span.error(f"unexpected character {shown}", _CHARACTERS.get(character))


def about_token(layout: Layout, before: list[Token], token: Token, expected: set[str]) -> InputError:
    """The error for a token that cannot follow those before it in its statement, as the `expected` kinds could."""
    span = span_of(layout.source, token)
    if layout.open_brackets and token.line != (opener := layout.open_brackets[-1]).line and _stays_open(span, opener):
        return span_of(layout.source, opener).error(*layout.unclosed())
    if token.type == "COLON" and any(other.type == "COLON" and other != ":" for other in before):
        return span.error(
            "a union in the head of a set needs parentheses, since `|` there stands for `:`",
            "write `{ x in (A | B) : condition }`",
        )
    if token.type == "STRING" and token[0] in "'’" and before and before[-1].end_pos == span.start:
        return Span(span.source, span.start, span.start + 1).error(*_PRIME)
    if token.type == "END":
        cause = f"the statement ends too early, after `{before[-1]}`"
    else:
        cause = f"unexpected `{token[:40]}`" + (f" after `{before[-1][:40]}`" if before else "")
    if layout.open_brackets and token.line != before[-1].line and token.type in ("NAME", "NUMBER", "EXISTS", "FORALL"):
        return span.error(
            cause, "inside brackets a new line separates nothing: end the line above with `,` or an operator"
        )
    return span.error(cause, _remedy([*before, token], expected))


def _stays_open(span: Span, opener: Token) -> bool:
    """Whether no later bracket of the source closes one."""
    depth = 0
    for piece in re.findall(r'"[^"\n]*"|#.*|[][(){}]', span.source.text[opener.start_pos :]):
        if not (depth := depth + (piece in "([{") - (piece in ")]}")):
            return False
    return True


def _remedy(tokens: list[Token], expected: set[str]) -> str | None:
    kinds = " ".join(_outline(tokens)[-60:])
    for kind, remedy in _EXPECTED.items():
        if kind in expected and not kinds.endswith("ASSIGN"):
            return remedy
    quantifiers = re.findall("EXISTS|FORALL", kinds)
    lacks_colon = "COLON" in expected and "RBRACE" not in expected
    if quantifiers and (lacks_colon or re.search(r"(EXISTS|FORALL) LPAR (NAME COMMA )*NAME COLON$", kinds)):
        word = quantifiers[-1].lower()
        return f"write `{word} x : condition` or `{word} x in S : condition`"
    if tokens[-1] in ("x", "X") and "DOTS" in kinds:
        return "for a Cartesian product write `(1..6) * (1..6)`; to multiply by x, write `*`"
    for token in tokens[-2:] if tokens[-1].type in ("NAME", "NUMBER", "STRING", "LBRACE") else ():
        if token in _WORDS:
            return _WORDS[token]
    return next((remedy for pattern, remedy in _MISTAKES if re.search(pattern, kinds)), None)


def _outline(tokens: list[Token]) -> list[str]:
    """The kinds of the tokens, without what stands inside the brackets that were closed before the last."""
    kinds, starts = list[str](), list[int]()
    for token in tokens[:-1]:
        if token in (")", "]", "}") and starts:
            del kinds[starts.pop() :]
        kinds.append(token.type)
        if token in ("(", "[", "{"):
            starts.append(len(kinds))
    return [*kinds, tokens[-1].type]
