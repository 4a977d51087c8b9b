"""The platforms that wheels are built for, and their Pythons from conda-forge."""

from __future__ import annotations

import argparse
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

WORK = Path("build/wheels")
DIST = Path("dist")


class Platform(NamedTuple):
    """A platform, by the names that each tool has for it."""

    name: str
    tag: str  # of its wheels
    target: str  # for Zig, with the oldest system that is supported
    subdir: str  # of conda-forge
    suffix: str  # of an extension module, for a version such as 311


PLATFORMS = {
    platform.name: platform
    for platform in (
        Platform(
            "linux-x86_64",
            "manylinux_2_17_x86_64",
            "x86_64-linux-gnu.2.17",
            "linux-64",
            ".cpython-{}-x86_64-linux-gnu.so",
        ),
        Platform(
            "linux-aarch64",
            "manylinux_2_17_aarch64",
            "aarch64-linux-gnu.2.17",
            "linux-aarch64",
            ".cpython-{}-aarch64-linux-gnu.so",
        ),
        Platform("windows", "win_amd64", "x86_64-windows-gnu", "win-64", ".cp{}-win_amd64.pyd"),
        Platform("macos", "macosx_13_0_arm64", "aarch64-macos.13.0", "osx-arm64", ".cpython-{}-darwin.so"),
    )
}


class Target(NamedTuple):
    """A platform and a version of Python, such as 3.11. Each has one wheel."""

    platform: Platform
    python: str

    @property
    def digits(self) -> str:
        return self.python.replace(".", "")

    @property
    def folder(self) -> Path:
        """Where its Python, its objects and its trial installation are kept."""
        return WORK / f"{self.platform.name}-{self.python}"

    def prefix(self) -> Path:
        """The folder of its Python, which is fetched if need be."""
        prefix, mark = (self.folder / "python").absolute(), self.folder / "python.fetched"
        if not mark.exists():
            shutil.rmtree(prefix, ignore_errors=True)
            where = ["--prefix", prefix, "--platform", self.platform.subdir, "--channel", "conda-forge"]
            run(program("micromamba"), "create", "--yes", "--quiet", *where, f"python={self.python}")
            mark.touch()
        return prefix

    def wheel(self) -> Path:
        """Its newest wheel."""
        if not (found := list(DIST.glob(f"*-cp{self.digits}-{self.platform.tag}.whl"))):
            sys.exit(f"there is no wheel for {self.platform.name} and Python {self.python}: run `make wheels`")
        return max(found, key=lambda wheel: wheel.stat().st_mtime)


def add_options(parser: argparse.ArgumentParser) -> None:
    """The options that choose targets."""
    own = f"{sys.version_info.major}.{sys.version_info.minor}"
    parser.add_argument("--platforms", nargs="+", choices=PLATFORMS, default=list(PLATFORMS))
    parser.add_argument("--pythons", nargs="+", default=[own], metavar="3.N", help=f"by default {own}")


def chosen(options: argparse.Namespace) -> list[Target]:
    """The targets that those options name."""
    return [Target(PLATFORMS[name], python) for name in options.platforms for python in options.pythons]


def program(name: str) -> str:
    """The path of a program that must be installed."""
    return shutil.which(name) or sys.exit(f"`{name}` is needed, but it is not on the PATH")


def run(*command: object, environment: dict[str, str] | None = None) -> str:
    """The output of a command. If it fails, this process shows what it said and ends."""
    words = list(map(str, command))
    done = subprocess.run(words, capture_output=True, text=True, errors="replace", env=environment, input="")
    if done.returncode:
        sys.exit(f"{' '.join(words)}\n{done.stdout[-4000:]}{done.stderr[-8000:]}")
    return done.stdout
