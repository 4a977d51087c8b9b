"""Writes files so that an interruption leaves either the old contents or the new."""

from __future__ import annotations

import os
import shutil
import tempfile
from contextlib import suppress

from ..errors import InputError


def write_atomically(path: str, data: bytes) -> None:
    """Put new contents in place in one step. A link stays a link, and a file keeps its permissions."""
    target, temporary = os.path.realpath(path), None
    try:
        if os.path.exists(target) and not (os.path.isfile(target) and os.access(target, os.W_OK)):
            raise InputError(f"cannot write {path}: it is {'read-only' if os.path.isfile(target) else 'not a file'}")
        descriptor, temporary = tempfile.mkstemp(".tmp", ".lps-", os.path.dirname(target))
        with open(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(descriptor)
        if os.path.exists(target):
            shutil.copymode(target, temporary)
        else:
            os.umask(mask := os.umask(0))
            os.chmod(temporary, 0o666 & ~mask)
        os.replace(temporary, target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {(error.strerror or str(error)).lower()}") from None
    finally:
        if temporary is not None:
            with suppress(FileNotFoundError):
                os.unlink(temporary)
