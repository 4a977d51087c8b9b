"""Builds wheels with the compiled kernel for all platforms, on one machine, into dist/.

Zig's C++ compiler cross-compiles the kernel against the headers of each platform's Python. The modules are added to a
wheel that was built without them, which is then tagged for the platform.
"""

from __future__ import annotations

import argparse
import hashlib
import os
import shutil
import sys
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import pybind11

from . import kernel
from .platforms import DIST, Target, add_options, chosen, run

_BUNDLES = 2  # each takes some minutes, and is kept until one of its files changes


def _zig(target: Target, *arguments: object) -> None:
    run(sys.executable, "-m", "ziglang", "c++", "-target", target.platform.target, "-mcpu=baseline", *arguments)


def _compiled(target: Target, text: str, files: set[Path]) -> Path:
    """The object for some C++ that includes these files. It is kept under a digest of all that goes into it."""
    headers = target.prefix() / "include" / ("" if target.platform.name == "windows" else f"python{target.python}")
    options = ["-std=c++17", "-DNDEBUG", "-g0", "-fwrapv", "-fPIC", "-fvisibility=hidden", "-O3", *kernel.OPTIONS]
    options += [f"-I{kernel.KERNEL}", "-isystem", pybind11.get_include(), "-isystem", str(headers)]
    digest = hashlib.sha256(repr((text, options, target, version("ziglang"), version("pybind11"))).encode())
    for file in sorted(files):
        digest.update(file.read_bytes())
    result = target.folder / f"{digest.hexdigest()[:20]}.o"
    if not result.exists():
        (source := result.with_suffix(".cpp")).write_text(text, encoding="utf-8")
        _zig(target, *options, "-c", source, "-o", result.with_suffix(".part.o"))
        result.with_suffix(".part.o").rename(result)
    return result


def _link_options(target: Target) -> list[object]:
    options: list[object] = ["-shared", "-s", "-O3", *kernel.link_options(target.platform.name == "macos")]
    if target.platform.name == "windows":
        return [*options, target.prefix() / "libs" / f"python{target.digits}.lib"]
    return [*options, "-undefined", "dynamic_lookup"] if target.platform.name == "macos" else options


def _extensions(target: Target) -> Iterator[Path]:
    """Each module of the kernel, built."""
    for bundle in kernel.bundles(kernel.modules(), _BUNDLES):
        print(f"{target.folder.name}: {', '.join(module.name for module in bundle)}", flush=True)
        shared = _compiled(target, kernel.bundle_text(bundle), {file for module in bundle for file in module.files})
        for module in bundle:
            extension = target.folder / (module.name + target.platform.suffix.format(target.digits))
            _zig(
                target,
                _compiled(target, kernel.stub_text(module), set()),
                shared,
                *_link_options(target),
                "-o",
                extension,
            )
            yield extension


def _unpacked_without_kernel(scratch: Path) -> Path:
    """The folder of a wheel that is built from the sdist, with a compiler that fails. The sdist goes to dist/."""
    run(sys.executable, "-m", "build", "--outdir", scratch, environment=os.environ | {"CC": "false", "CXX": "false"})
    shutil.copy(next(scratch.glob("*.tar.gz")), DIST)
    run(sys.executable, "-m", "wheel", "unpack", "--dest", scratch / "plain", next(scratch.glob("*.whl")))
    return next((scratch / "plain").iterdir())


def _pack(target: Target, plain: Path, folder: Path) -> None:
    shutil.copytree(plain, folder)
    for extension in _extensions(target):
        shutil.copy(extension, folder / "lps" / "kernel")
    (metadata,) = folder.glob("*.dist-info/WHEEL")
    lines = [line for line in metadata.read_text().splitlines() if line and not line.startswith("Tag:")]
    metadata.write_text("\n".join([*lines, f"Tag: cp{target.digits}-cp{target.digits}-{target.platform.tag}", ""]))
    run(sys.executable, "-m", "wheel", "pack", "--dest-dir", DIST, folder)


def _audit(target: Target) -> None:
    """Ends the process unless auditwheel finds that a wheel for Linux needs no more than its tag says."""
    report = " ".join(run(sys.executable, "-m", "auditwheel", "show", target.wheel()).split())
    if f'consistent with the following platform tag: "{target.platform.tag}"' not in report:
        sys.exit(report)
    print(f"auditwheel: consistent with {target.platform.tag}")


def main() -> None:
    parser = argparse.ArgumentParser("python -m distribution.wheels", description=__doc__)
    add_options(parser)
    targets = chosen(parser.parse_args())
    DIST.mkdir(exist_ok=True)
    with TemporaryDirectory() as scratch:
        plain = _unpacked_without_kernel(Path(scratch))
        for target in targets:
            _pack(target, plain, Path(scratch, target.folder.name))
            print(f"{target.wheel()}: {target.wheel().stat().st_size / 1e6:.1f} MB", flush=True)
            if target.platform.tag.startswith("manylinux"):
                _audit(target)


if __name__ == "__main__":
    main()
