"""Names the installed code, so that results of one release are never mixed with those of another."""

from __future__ import annotations

from functools import cache
from hashlib import blake2b
from pathlib import Path


@cache
def engine_version() -> str:
    """A digest of the package's sources, which also tells apart two commits with one version number."""
    package, digest = Path(__file__).parents[1], blake2b(digest_size=8)
    for source in sorted(package.glob("**/*.py")):
        digest.update(source.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
