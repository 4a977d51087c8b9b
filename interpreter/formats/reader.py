"""`read`: tell a file's format from its extension and content, and hand it to that format's reader."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from functools import partial

from ..errors import InputError
from ..limits import MAX_DATA_BYTES
from .cdd import read_cdd
from .contents import Contents
from .four_ti_two import read_matrix, read_project
from .isl import read_isl
from .latte import read_inequalities, read_vertices
from .normaliz import read_normaliz
from .spreadsheet import read_csv
from .text import decode, load

FORMATS: dict[str, Callable[[str, str], Contents]] = {
    "latte": read_inequalities,
    "latte-vrep": read_vertices,
    "cdd": read_cdd,
    "normaliz": read_normaliz,
    "normaliz-polytope": partial(read_normaliz, sliced=True),
    "4ti2": read_project,
    "4ti2-matrix": read_matrix,
    "csv": read_csv,
    "isl": read_isl,
}
_EXTENSIONS = {  # the first that fits counts
    **dict.fromkeys((".vrep.latte", ".vrep"), "latte-vrep"),
    **dict.fromkeys((".latte", ".hrep"), "latte"),
    **dict.fromkeys((".ine", ".ext"), "cdd"),
    **dict.fromkeys((".csv", ".tsv"), "csv"),
    ".in": "normaliz",
    ".mat": "4ti2",
    ".isl": "isl",
}
_SIGNATURES = {  # what only a file of one format holds; the first that fits counts
    "cdd": r"(?m)^[ \t]*begin\b",
    "normaliz": r"\bamb_space\b|\A[-\d\s]+(cone|polytope|integral_closure|\w*equa(litie|tion)s|congruences|signs)\b",
    "latte": r"\A[-\d\s]+(linearity|nonnegative)\b",
    "isl": r"(?s)\A[^{]*\{.*\}",
    "csv": r"\d\"?[,;] ?\"?-?\d",
}
_PLAIN = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u202f", " ")
    | dict.fromkeys("\u2212\u2013\u2010\u2011", "-")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | dict.fromkeys("“”", '"')
    | {"\r": "\n"}
)


def read(path: str, format: str | None = None) -> Contents:
    """What a file holds. Where two formats could read it, `format` must name one."""
    if format is not None and format.lower() not in FORMATS:
        raise InputError(f'"{format}" is not a format', "the formats are " + ", ".join(f'"{f}"' for f in FORMATS))
    text = decode(load(path, MAX_DATA_BYTES), path).replace("\r\n", "\n").translate(_PLAIN)
    if not text.strip():
        raise InputError(f"{path} is empty")
    return FORMATS[format.lower() if format else detect_format(path, text)](text, path)


def detect_format(path: str, text: str) -> str:
    """The name of the one format that the extension, or else the content, allows."""
    name = os.path.basename(path).lower()
    if name.endswith(".ext") and not re.search(r"(?mi)^[ \t]*[hv]-representation\b", text):
        raise InputError(
            f"{path} is named like a V-representation, but without that line cdd reads inequalities",
            'add the line `V-representation`, or give the format "cdd" for inequalities',
        )
    by_name = next((format for extension, format in _EXTENSIONS.items() if name.endswith(extension)), None)
    if by_name is not None and not by_name.startswith("latte"):
        return by_name
    by_content = next((format for format, signature in _SIGNATURES.items() if re.search(signature, text)), None)
    if found := ("cdd" if by_content == "cdd" else by_name or by_content):
        return found
    choices = ("latte", "latte-vrep", "4ti2") if re.match(r"\s*\d+\s+\d+\s", text) else FORMATS
    raise InputError(
        f"cannot tell the format of {path}",
        "give it as the second argument of `read`: " + " or ".join(f'"{choice}"' for choice in choices),
    )
