"""Names the installed code, so that results of one release are never mixed with those of another."""

from __future__ import annotations

from functools import cache
from hashlib import blake2b
from pathlib import Path

_SOURCES = (".py", ".cpp", ".hpp")  # the C++ is installed with the package for this purpose
_KEPT_APART = ("grammar", "stdlib")  # inside the package in a wheel, and beside it in a checkout


@cache
def engine_version(package: Path = Path(__file__).parents[1]) -> str:
    """A digest of the package's sources, which also tells apart two commits with one version number.

    The compiled modules are left out: they differ from one compiler to the next, though their answers do not.
    """
    digest = blake2b(digest_size=8)
    for source in sorted(path for path in package.rglob("*") if path.suffix in _SOURCES):
        if source.parent.name not in _KEPT_APART:
            digest.update(source.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
