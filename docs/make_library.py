"""Writes library.md, and the types of the library for Python, from the doc comments. Run it after changing one."""

from itertools import groupby
from pathlib import Path

from lps.api.library import members, result_type, signature_of
from lps.compiler.names.library import Entry, entries, entry, find
from lps.compiler.values import Function

PAGE = Path(__file__).parent / "reference" / "library.md"
STUB = Path(__file__).parent.parent / "interpreter" / "api" / "library_stub.pyi"

_TITLES = {
    "algebra": "Hilbert bases, generators and test sets",
    "semigroups": "Numerical semigroups",
    "moves": "Markov bases and factorisations",
}
_INTRODUCTION = """# Library

These names are always in scope, and a script's own definitions shadow them. A parameter shown with `...` takes separate
arguments, one list, or one finite set. In the REPL, `:help NAME` shows the same text.

`python docs/make_library.py` writes this page from the doc comments in `stdlib/` and `interpreter/compiler/builtins/`.
"""
_STUB_HEAD = """# The library as editors and type checkers see it. `python docs/make_library.py` writes this file.
# ruff: noqa
# fmt: off
from fractions import Fraction
from typing import Any

from .functions import QuasiPolynomial
from .groups import Group
from .series import Series
from .sets import Set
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
    subjects: dict[str, list[Entry]] = {}
    for each in entries():
        subjects.setdefault(each.subject, []).append(each)
    for subject, group in subjects.items():
        links = ", ".join(f"[{entry.name}](#{entry.name.lower()})" for entry in group)
        index.append(f"| {_title(subject)} | {links} |")
        sections += [f"## {_title(subject)}", *map(_section, group)]
    return "\n\n".join([_INTRODUCTION.rstrip(), "\n".join(index), *sections]) + "\n"


def _declaration(name: str) -> str:
    binding = find(members()[name])
    result = result_type(binding.name)
    if not isinstance(binding.value, Function):
        return f"{name}: {result}"
    parameters = [
        f"{'*' * (p.kind is p.VAR_POSITIONAL)}{p.name}: object{' = None' * (p.default is None)}"
        for p in signature_of(binding.value).parameters.values()
    ]
    prose = " ".join(line for line in entry(binding).doc.splitlines() if line[:1].strip())
    return f"def {name}({', '.join(parameters)}) -> {result}:\n    {prose!r}"


def stub() -> str:
    """The declaration of each member of the package that comes from the library."""
    return "\n".join([_STUB_HEAD, *map(_declaration, members())]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
    STUB.write_text(stub(), encoding="utf-8")
