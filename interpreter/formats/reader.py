"""`read`: tell a file's format from its extension and content, and hand it to that format's reader."""

from __future__ import annotations

import os
import re
from importlib import import_module

from ..errors import InputError
from .contents import Contents
from .text import plain_text

FORMATS = {  # the module and the function, which takes the text and the name of a file; only the one needed is loaded
    "latte": ("latte", "read_inequalities"),
    "latte-vrep": ("latte", "read_vertices"),
    "cdd": ("cdd", "read_cdd"),
    "normaliz": ("normaliz.meaning", "read_normaliz"),
    "normaliz-polytope": ("normaliz.meaning", "read_polytope"),
    "normaliz-monoid": ("normaliz.meaning", "read_monoid"),
    "4ti2": ("four_ti_two", "read_project"),
    "4ti2-matrix": ("four_ti_two", "read_matrix"),
    "4ti2-zsolve": ("four_ti_two", "read_free_system"),
    "4ti2-hilbert": ("four_ti_two", "read_nonnegative_system"),
    "matrix": ("matrix", "read_rows"),
    "csv": ("spreadsheet", "read_csv"),
    "isl": ("isl.sets", "read_isl"),
    "polylib": ("polylib", "read_polylib"),
}
_EXTENSIONS = {  # the first that fits counts
    **dict.fromkeys((".vrep.latte", ".vrep"), "latte-vrep"),
    **dict.fromkeys((".latte", ".hrep"), "latte"),
    **dict.fromkeys((".ine", ".ext"), "cdd"),
    **dict.fromkeys((".csv", ".tsv"), "csv"),
    ".in": "normaliz",
    ".mat": "4ti2",
    ".isl": "isl",
    ".polylib": "polylib",
}
_SIGNATURES = {  # what only a file of one format holds; the first that fits counts
    "cdd": r"(?m)^[ \t]*begin\b",
    "normaliz": r"\bamb_space\b|\A[-\d\s]+(cone|polytope|polyhedron|integral_closure|normalization|rees_algebra"
    r"|\w*equa(litie|tion)s|congruences|signs)\b",
    "polylib": r"(?ms)^E ?\d+\b.*^P ?\d",
    "latte": r"\A[-\d\s]+(linearity|nonnegative)\b",
    "isl": r"(?s)\A[^{]*\{.*\}",
    "csv": r"\d\"?[,;] ?\"?-?\d",
}


def read(path: str, format: str | None = None, *names: str) -> Contents:
    """What a file holds. Where two formats could read it, `format` must name one.

    The names choose a space of a file in isl's notation. They may start in the place of the format.
    """
    if format is not None and format.lower() not in FORMATS:
        if not os.path.isfile(path) or not re.search(_SIGNATURES["isl"], plain_text(path)):
            raise InputError(f'"{format}" is not a format', "the formats are " + ", ".join(f'"{f}"' for f in FORMATS))
        format, names = "isl", (format, *names)
    text = plain_text(path)
    if not text.strip():
        raise InputError(f"{path} is empty")
    chosen = format.lower() if format else detect_format(path, text)
    if names and chosen != "isl":
        raise InputError(f'only a file in isl\'s notation has named spaces, and this one is read as "{chosen}"')
    module, function = FORMATS[chosen]
    run = getattr(import_module(f".{module}", __package__), function)
    try:
        contents: Contents = run(text, path, names) if names else run(text, path)
    except InputError as error:
        if format is None and chosen == "normaliz" and not re.search(_SIGNATURES["normaliz"], text):
            error.remedy = 'this was read as a file of Normaliz; give another format, such as "polylib" or "latte"'
        raise
    return contents


def detect_format(path: str, text: str) -> str:
    """The name of the one format that the extension, or else the content, allows."""
    name = os.path.basename(path).lower()
    if name.endswith(".ext") and not re.search(r"(?m)(?<!\S)(?i:[hv]-representation)|^(end)?[ \t]*hull\b", text):
        raise InputError(
            f"{path} is named like a V-representation, but without that line cdd reads inequalities",
            'add the line `V-representation`, or give the format "cdd" for inequalities',
        )
    by_name = next((format for extension, format in _EXTENSIONS.items() if name.endswith(extension)), None)
    if by_name == "normaliz" and not re.search(_SIGNATURES["normaliz"], text) and _is_polylib(text, path, True):
        return "polylib"
    if by_name is not None and not by_name.startswith("latte"):
        return by_name
    if by_name is None and _is_plain_matrix(text):
        return "matrix"
    by_content = next((format for format, signature in _SIGNATURES.items() if re.search(signature, text)), None)
    if by_name is None and by_content in (None, "isl", "csv") and _is_polylib(text, path, False):
        return "polylib"
    if found := ("cdd" if by_content == "cdd" else by_name or by_content):
        return found
    choices = ("latte", "latte-vrep", "4ti2", "polylib", "matrix") if re.match(r"\s*\d+\s+\d+\s", text) else FORMATS
    raise InputError(
        f"cannot tell the format of {path}",
        "give it as the second argument of `read`: " + " or ".join(f'"{choice}"' for choice in choices),
    )


def _is_polylib(text: str, path: str, has_no_rival: bool) -> bool:
    if not re.search(r"(?m)^[ \t]*\d+[ \t]+\d+", text):
        return False
    from .polylib import is_polylib

    return is_polylib(text, path, has_no_rival)


def _is_plain_matrix(text: str) -> bool:
    """Whether the lines hold equally many numbers, of which the first two cannot be the sizes of the rest."""
    bare = re.sub(r"#.*", "", text)
    widths = {len(line.split()) for line in bare.split("\n")} - {0}
    if len(widths) != 1 or re.search(r"[^-+./0-9eE\s]", bare):
        return False
    sizes = re.match(r"\s*([0-9]{1,9})\s+([0-9]{1,9})(?!\S)", bare)
    if sizes is None:
        return True
    rows, columns = int(sizes[1]), int(sizes[2])
    return rows * columns != len(bare.split()) - 2 and not (widths == {2} and columns == 2)
