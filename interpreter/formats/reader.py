"""`read`: tell a file's format from its extension and content, and hand it to that format's reader."""

from __future__ import annotations

import os
import re
from importlib import import_module

from ..errors import InputError
from ..limits import MAX_DATA_BYTES
from .contents import Contents
from .text import decode, load

FORMATS = {  # the module and the function, which takes the text and the name of a file; only the one needed is loaded
    "latte": ("latte", "read_inequalities"),
    "latte-vrep": ("latte", "read_vertices"),
    "cdd": ("cdd", "read_cdd"),
    "normaliz": ("normaliz.meaning", "read_normaliz"),
    "normaliz-polytope": ("normaliz.meaning", "read_polytope"),
    "4ti2": ("four_ti_two", "read_project"),
    "4ti2-matrix": ("four_ti_two", "read_matrix"),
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
    module, function = FORMATS[format.lower() if format else detect_format(path, text)]
    contents: Contents = getattr(import_module(f".{module}", __package__), function)(text, path)
    return contents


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
    choices = ("latte", "latte-vrep", "4ti2", "polylib") if re.match(r"\s*\d+\s+\d+\s", text) else FORMATS
    raise InputError(
        f"cannot tell the format of {path}",
        "give it as the second argument of `read`: " + " or ".join(f'"{choice}"' for choice in choices),
    )
