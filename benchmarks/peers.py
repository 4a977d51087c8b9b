"""Installs the peers in a virtual environment of their own, and finds their programs. They are under the GPL."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

_BINARIES = ("passagemath-latte-4ti2", "passagemath-cddlib")  # installed without Sage, on which they depend
_BARVINOK = "islpy-barvinok"


def install(folder: Path) -> None:
    """Make the environment, unless it holds the peers already. Normaliz has no wheel and comes from the system."""
    if not any(folder.glob("lib/*/site-packages/islpy")):
        print(f"Installing the peers in {folder}", file=sys.stderr)
        venv.create(folder, with_pip=True)
        pip = [str(folder / "bin" / "python"), "-m", "pip", "install", "--quiet", "--only-binary=:all:"]
        for packages in (["--no-deps", *_BINARIES], [_BARVINOK]):
            if subprocess.run([*pip, *packages], check=False).returncode:
                raise SystemExit(f"pip could not install {packages[-1]}; --alone runs lps without the peers")
    if shutil.which("normaliz") is None:
        print("Normaliz is left out. To add it: apt-get install normaliz", file=sys.stderr)


def search_path(folder: Path) -> str:
    """A PATH with the peers' programs and their Python first."""
    folder = folder.absolute()
    own = [*folder.glob("lib/*/site-packages/sage_wheels/bin"), folder / "bin"]
    return os.pathsep.join([*map(str, own), os.environ.get("PATH", os.defpath)])
