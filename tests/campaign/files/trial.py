"""One random file: lps must agree with the peer, or else warn or refuse, with the name of the file."""

import os
import subprocess
from importlib import import_module
from itertools import product
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

from lps.api.driver import Driver
from lps.api.export import exported
from lps.errors import InputError
from lps.syntax.source import Source

from ..program import written

FAMILIES = ("normaliz", "normaliz_rare", "isl", "cdd", "latte", "polylib", "four_ti_two")
AGREED, WARNED, REFUSED, NO_READING, WRONG = "agreed", "differed with a warning", "refused", "no reading", "WRONG"
_PEER_SECONDS = 20
_EXPORTED = 4  # one file in so many is also exported to its own format, and given to the peer again


class Sample(NamedTuple):
    """Files by name, of which `read` gets the first, and the format in which its value can be exported."""

    files: dict
    format: str
    export: str | None = None


class NoReadingError(Exception):
    """The peer refused the file, complained of it, or crashed."""


def window(dimension, has):
    """A query for the points of S near the origin, and its value for the set of the points that `has` accepts."""
    radius = (0, 9, 5, 3, 2, 1, 1)[dimension]
    inside = [point for point in product(range(-radius, radius + 1), repeat=dimension) if has(point)]
    return f"points(S & ({-radius}..{radius})^{dimension})", written(inside)


def rows_text(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def trial(family, seed, search_path):
    """The outcome for one seed, and what shows it."""
    module = import_module(f".{family}", __package__)
    sample = module.written(Random(seed))
    outcome, detail, again = _compared(module, sample, search_path, sample.export if seed % _EXPORTED == 0 else None)
    if again is not None:
        copy = Sample({next(iter(sample.files)): again}, sample.export)
        second, other, _ = _compared(module, copy, search_path, None)
        if second != AGREED and (second != NO_READING or not getattr(module, "MAY_FAIL", False)):
            return WRONG, f"after an export: {second}: {other}\n{again}"
    return outcome, "\n".join([detail, *(f"--- {name}\n{text}" for name, text in sample.files.items())])


def _compared(module, sample, search_path, export):
    name, warnings = next(iter(sample.files)), []
    with TemporaryDirectory(prefix="lps-files-") as folder:
        for each, text in sample.files.items():
            Path(folder, each).write_text(text)
        try:
            query, expected = module.reading(
                sample, lambda *command, **more: _run(folder, search_path, command, **more)
            )
        except NoReadingError as error:
            query, expected = "0", error
        driver = Driver(report=warnings.append)
        try:
            value, answer = driver.run(Source(f'S = read("{name}", "{sample.format}"); S; {query}', "a.lps", folder))
            printed = driver.shown(answer)
        except InputError as error:
            if Path(name).stem + "." not in error.cause:
                return WRONG, f"refused without the name of the file: {error.cause}", None
            return NO_READING if isinstance(expected, NoReadingError) else REFUSED, error.cause, None
    if isinstance(expected, NoReadingError):
        return NO_READING, str(expected), None
    if printed != expected:
        return WARNED if warnings else WRONG, f"{query}\n  lps:  {printed}\n  peer: {expected}", None
    with driver.active():
        return AGREED, "", export and exported(value.value, export)


def _run(folder, search_path, command, given="", output=None):
    """What a peer prints, or else what it writes into a file."""
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            env={**os.environ, "PATH": search_path},
            input=given,
            capture_output=True,
            errors="replace",
            timeout=_PEER_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError as error:
        raise NoReadingError(getattr(error, "stderr", None) or error) from error
    if output is None:
        return done.stdout + done.stderr
    return {path.name: path.read_text() for path in Path(folder).glob(output)}
