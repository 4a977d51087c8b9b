"""From a file as an editor saved it to text, and from an offset in that text to a place."""

from __future__ import annotations

import codecs

from ..errors import InputError, LimitError, Place
from ..limits import MAX_DATA_BYTES

_MARKS = (  # UTF-32 comes first, since its little-endian mark starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_PLAIN = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u202f", " ")
    | dict.fromkeys("\u2212\u2013\u2010\u2011", "-")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | dict.fromkeys("“”", '"')
    | {"\r": "\n"}
)


def load(path: str, limit: int) -> bytes:
    """The bytes of a file of at most `limit` bytes."""
    try:
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise InputError(f"cannot read {path}: {reason[0].lower()}{reason[1:]}") from None
    if len(data) > limit:
        raise LimitError(f"{path} is larger than the limit of {limit} bytes")
    return data


def encoding_of(data: bytes) -> str:
    """The codec of some bytes. It reads a byte-order mark as U+FEFF, so that encoding the text gives them back.

    Without a mark, UTF-16 shows in the zero halves of its ASCII characters. What is not UTF-8 either is taken for a
    Western code page: all legacy code pages agree on ASCII, in which the numbers and keywords are written.
    """
    for mark, codec in _MARKS:
        if data.startswith(mark):
            return codec
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if 8 * max(even, odd) > min(len(data), 4096):
        return "utf-16-le" if odd > even else "utf-16-be"
    for codec in ("utf-8", "cp1252"):
        try:
            data.decode(codec)
        except UnicodeDecodeError:
            continue
        return codec
    return "latin-1"


def decode(data: bytes, name: str) -> str:
    """The text of a file, with its own line ends, and without a byte-order mark or the end mark of DOS."""
    codec = encoding_of(data)
    try:
        text = data.decode(codec)
    except UnicodeDecodeError as error:
        raise InputError(f"{name} is not valid {codec.upper()} text at byte {error.start + 1}") from None
    if "\0" in text:
        raise InputError(f"{name} is not a text file", "save it as plain text")
    return text.lstrip("\ufeff").rstrip("\x1a")


def plain_text(path: str) -> str:
    """The text of a data file, with plain line ends, spaces, minus signs and quotes."""
    return decode(load(path, MAX_DATA_BYTES), path).replace("\r\n", "\n").translate(_PLAIN)


def place_in(text: str, name: str, start: int, end: int) -> Place:
    """The place of text[start:end], cut off at the end of its first line. Lines end in \\n."""
    first = text.rfind("\n", 0, start) + 1
    last = text.find("\n", start)
    last = len(text) if last < 0 else last
    return Place(
        name, text.count("\n", 0, start) + 1, start - first + 1, max(1, min(end, last) - start), text[first:last]
    )
