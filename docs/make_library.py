"""Writes library.md from the doc comments: run `python docs/make_library.py` after changing one."""

from itertools import groupby
from pathlib import Path

from lps.compiler.names.library import Entry, entries

PAGE = Path(__file__).with_name("library.md")

_TITLES = {"algebra": "Hilbert bases, generators and test sets", "semigroups": "Numerical semigroups"}
_INTRODUCTION = """# Library

These names are always in scope, and a script's own definitions shadow them. A parameter shown with `...` takes separate
arguments, one list, or one finite set. In the REPL, `:help NAME` shows the same text.

`python docs/make_library.py` writes this page from the doc comments in `stdlib/` and `interpreter/compiler/builtins/`.
"""


def _title(subject: str) -> str:
    return _TITLES.get(subject, subject.replace("_", " ").capitalize())


def _section(entry: Entry) -> str:
    """In a doc comment, the indented lines are examples."""
    blocks = [f"### {entry.name}", *([f"`{entry.signature}`"] if entry.signature != entry.name else [])]
    for is_example, lines in groupby(entry.doc.splitlines(), lambda line: line.startswith(" ")):
        if text := "\n".join(line.strip() for line in lines).strip():
            blocks.append(f"```lps\n{text}\n```" if is_example else text)
    return "\n\n".join(blocks)


def page() -> str:
    """An index by subject, then every name."""
    index, sections = ["| Subject | Names |", "|---|---|"], []
    for subject, group in groupby(entries(), lambda entry: entry.subject):
        members = list(group)
        links = ", ".join(f"[{entry.name}](#{entry.name.lower()})" for entry in members)
        index.append(f"| {_title(subject)} | {links} |")
        sections += [f"## {_title(subject)}", *map(_section, members)]
    return "\n\n".join([_INTRODUCTION.rstrip(), "\n".join(index), *sections]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
