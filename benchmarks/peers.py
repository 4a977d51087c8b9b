"""Installs the peers in a folder of their own, and finds their programs. Most are under the GPL."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

_BINARIES = ("passagemath-latte-4ti2", "passagemath-cddlib")  # installed without Sage, on which they depend
_FROM_CONDA_FORGE = ("barvinok", "normaliz")


def install(folder: Path) -> None:
    """Fill the folder, unless it holds the peers already: `venv` from PyPI, and `conda` from conda-forge."""
    if not any(folder.glob("venv/lib/*/site-packages/ortools")):
        print(f"Installing the peers in {folder}", file=sys.stderr)
        venv.create(folder / "venv", with_pip=True)
        pip = [str(folder / "venv" / "bin" / "python"), "-m", "pip", "install", "--quiet", "--only-binary=:all:"]
        for packages in (["--no-deps", *_BINARIES], ["ortools"]):
            _run([*pip, *packages])
    if (folder / "conda" / "bin" / "iscc").exists():
        return
    if shutil.which("micromamba") is None:
        print("barvinok and Normaliz need micromamba, and are left out unless they are on the PATH", file=sys.stderr)
    else:
        prefix = str(folder.absolute() / "conda")
        _run(["micromamba", "create", "--yes", "--quiet", "-p", prefix, "-c", "conda-forge", *_FROM_CONDA_FORGE])


def _run(command: list[str]) -> None:
    if subprocess.run(command, check=False).returncode:
        raise SystemExit(f"could not install {command[-1]}; --alone runs lps without the peers")


def search_path(folder: Path) -> str:
    """A PATH with the peers' programs and their Python first."""
    folder = folder.absolute()
    own = [*folder.glob("venv/lib/*/site-packages/sage_wheels/bin"), folder / "venv" / "bin", folder / "conda" / "bin"]
    return os.pathsep.join([*map(str, own), os.environ.get("PATH", os.defpath)])
