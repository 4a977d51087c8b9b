"""Builds the playground into a folder of static files, which any web server can serve."""

from __future__ import annotations

import argparse
import json
import re
import shutil
import subprocess
import sys
import tarfile
import tomllib
import urllib.request
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
DOWNLOADS = ROOT / "build" / "downloads"

PYODIDE = "314.0.7"
_RELEASE = f"https://github.com/pyodide/pyodide/releases/download/{PYODIDE}/pyodide-core-{PYODIDE}.tar.bz2"
RUNTIME = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json", "python_stdlib.zip")
_FOR_PYODIDE = ("--python-version=3.14", "--platform=pyemscripten_2026_0_wasm32")

_WHEELS = ("python-flint==0.9.0", "lark==1.3.1", "latex2mathml==3.81.1")
_LATE_WHEELS = ("sympy==1.14.0", "mpmath==1.3.0")  # the worker fetches these when a script first needs SymPy

_NEED_THE_KERNEL = ("cache",)  # these examples take minutes in a browser, and stay out of the menu

_PACKAGES = {"lps": "interpreter", "lps/grammar": "grammar", "lps/stdlib": "stdlib"}
_PACKAGES["lps_playground"] = "playground/lps_playground"


def wheel(requirement: str, *options: str) -> Path:
    """A pinned wheel from the package index. It is fetched once."""
    folder = DOWNLOADS / requirement.replace("==", "-")
    if not list(folder.glob("*.whl")):
        command = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--only-binary=:all:", *options]
        subprocess.run([*command, "--disable-pip-version-check", "--dest", folder, requirement], check=True)
    return next(folder.glob("*.whl"))


def _released_runtime() -> Path:
    folder = DOWNLOADS / f"pyodide-{PYODIDE}"
    if not all((folder / name).exists() for name in RUNTIME):
        try:
            archive, _ = urllib.request.urlretrieve(_RELEASE)
        except OSError as error:
            sys.exit(f"cannot fetch {_RELEASE}: {error}\nUnpack it yourself, and run `make playground PYODIDE=FOLDER`.")
        folder.mkdir(parents=True, exist_ok=True)
        with tarfile.open(archive) as files:
            for member in files:
                if (name := Path(member.name).name) in RUNTIME and (content := files.extractfile(member)):
                    (folder / name).write_bytes(content.read())
    return folder


def _pack_sources(archive: Path) -> None:
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as files:
        for package, folder in _PACKAGES.items():
            for file in sorted((ROOT / folder).rglob("*")):
                if file.suffix in (".py", ".lark", ".lps"):
                    files.write(file, f"{package}/{file.relative_to(ROOT / folder).as_posix()}")


def recorded_scripts() -> dict[str, str]:
    """The README's first script and the examples, by their names in the menu."""
    tour = (ROOT / "README.md").read_text(encoding="utf-8").split("```lps\n")[1].split("```")[0]
    files = [file for file in sorted((ROOT / "examples").glob("*.lps")) if file.stem not in _NEED_THE_KERNEL]
    return {"a first tour": tour} | {file.stem.replace("-", " "): file.read_text(encoding="utf-8") for file in files}


def _contents(wheels: list[Path], late_wheels: list[Path]) -> dict[str, object]:
    """What the page has to know of this build. The examples lose their recorded values, since the page shows them."""
    grammar = (ROOT / "grammar" / "lps.lark").read_text(encoding="utf-8")
    return {
        "version": tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"],
        "keywords": re.findall(r"/(\w+)\\b/", grammar),
        "examples": {name: re.sub(r"(?m)^ *#=>.*\n| *#=>.*", "", text) for name, text in recorded_scripts().items()},
        "wheels": [file.name for file in wheels],
        "lateWheels": [file.name for file in late_wheels],
    }


def build(site: Path, runtime: Path | None) -> None:
    """Write the page, with the Pyodide of a folder or else that of its release."""
    runtime = runtime or _released_runtime()
    if missing := [name for name in RUNTIME if not (runtime / name).exists()]:
        sys.exit(f"{runtime} is not a folder of Pyodide {PYODIDE}: it lacks {missing[0]}")
    wheels, late_wheels = ([wheel(each, *_FOR_PYODIDE) for each in group] for group in (_WHEELS, _LATE_WHEELS))
    shutil.copytree(ROOT / "playground" / "page", site, dirs_exist_ok=True)
    (site / "runtime").mkdir(exist_ok=True)
    for file in (*(runtime / name for name in RUNTIME), *wheels, *late_wheels):
        shutil.copy(file, site / "runtime")
    _pack_sources(site / "runtime" / "lps.zip")
    (site / "contents.js").write_text(f"export default {json.dumps(_contents(wheels, late_wheels), indent=1)};\n")


def main() -> None:
    parser = argparse.ArgumentParser("python -m playground.build", description=__doc__)
    parser.add_argument("--output", type=Path, default=Path("build/playground"), metavar="FOLDER")
    parser.add_argument("--pyodide", type=Path, metavar="FOLDER", help=f"an unpacked release {PYODIDE} of Pyodide")
    options = parser.parse_args()
    build(options.output, options.pyodide)
    print(f"Try it with: python3 -m http.server --bind 127.0.0.1 --directory {options.output}")


if __name__ == "__main__":
    main()
