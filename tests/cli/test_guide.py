"""The help for the forms of the language, and the colours, each held against the grammar."""

import json
import re
from pathlib import Path

import pytest
from pygments.token import Comment, Error, Keyword, Name, Operator, Punctuation
from scripts import check

from lps.cli.editor.lexer import LpsLexer
from lps.cli.guide.cursor import open_calls
from lps.cli.guide.topics import KEYWORDS, TOPICS, topic_of
from lps.syntax.tables import lalr_parser

ROOT = Path(__file__).parents[2]
GRAMMAR = re.sub(r"(?m)^(//|NUMBER|STRING|NAME|NEWLINE).*", "", (ROOT / "grammar/lps.lark").read_text("utf-8"))
WORDS = re.findall(r"/(\w+)\\b/", GRAMMAR)
SYMBOLS = [text.replace("\\\\", "\\") for text in re.findall(r'"([^"]+)"', GRAMMAR)]
RULES = json.loads((ROOT / "grammar/vscode/lps.tmLanguage.json").read_text("utf-8"))["patterns"]


def scopes(text):
    """What a TextMate engine makes of a line: at each place, the first rule that matches."""
    pattern = "|".join(f"(?P<rule{index}>{rule['match']})" for index, rule in enumerate(RULES))
    return [(RULES[int(found.lastgroup[4:])]["name"], found[0]) for found in re.finditer(pattern, text)]


def tokens(text):
    return [(kind, piece) for kind, piece in LpsLexer().get_tokens(text) if piece.strip()]


def test_every_keyword_has_help_and_a_colour():
    assert sorted(WORDS) == sorted(KEYWORDS) and len(WORDS) > 10
    for word in WORDS:
        assert topic_of(word) is not None
        assert scopes(word) == [("keyword.control.lps", word)] and tokens(word) == [(Keyword, word)]
        for name in (f"{word}s", f"x{word}", f"{word}_1"):
            assert scopes(name) == [("variable.other.lps", name)] and tokens(name) == [(Name, name)]


def test_every_symbol_has_a_colour():
    assert len(SYMBOLS) > 40
    for symbol in SYMBOLS:
        assert [text for _, text in scopes(symbol)] == [symbol]
        assert tokens(symbol) in ([(Operator, symbol)], [(Punctuation, symbol)])


def test_both_highlighters_cut_scripts_as_the_parser_does():
    for path in (ROOT / "examples").glob("*.lps"):
        text = path.read_text("utf-8") + "\n2in 1..3x + 1_0.5e-3 'a#' ≤ ℕ"
        wanted = [str(token) for token in lalr_parser().lex(text) if token.strip()]
        assert [piece for scope, piece in scopes(text) if not scope.startswith("comment")] == wanted
        assert [piece for kind, piece in tokens(text) if kind not in Comment] == wanted


def test_the_lexer_takes_any_text():
    text = 'count($ "open\n# é\n'
    assert "".join(piece for _, piece in LpsLexer().get_tokens(text)) == text
    assert tokens(text)[:3] == [(Name.Builtin, "count"), (Punctuation, "("), (Error, "$")]


@pytest.mark.parametrize("topic", dict.fromkeys(TOPICS.values()), ids=lambda topic: topic.words.split()[0])
def test_the_examples_of_the_help(topic):
    check("\n".join(line.strip() for line in topic.doc.splitlines() if line.startswith(" ")))


def test_lps_help(command):
    assert command("help", "∀")[1].startswith("forall x in S") and "a mod b" in command("help", "syntax")[1]
    assert "lps check" in command("help")[1] and "`mean`" in command("help", "average")[2]
    Path("help").write_text("1 + 1")
    assert command("help") == (0, "2\n", "")


def test_open_calls():
    assert open_calls('f(1, g(2), "(,", # h(\n [3, 4], k((5, 6') == [("k", 0), ("f", 4)]


def test_export(command):
    assert command("export", "-e", "1; {3, 5}", "--to", "csv") == (0, "3\n5\n", "")
    assert command("export", "-e", "{3, 5}", "--to", "csv", "-o", "a.csv") == (0, "", "")
    assert Path("a.csv").read_text() == "3\n5\n" and "--to" in command("export", "-e", "N")[2]
