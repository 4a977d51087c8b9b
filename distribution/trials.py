"""Installs the wheels of dist/ outside the checkout, and checks recorded scripts with each.

On Linux for x86-64, that wheel runs in a new venv, the one for Arm under qemu-user, and the one for Windows under wine.
Nothing here can run the wheel for macOS. Each installation leaves a command build/wheels/TARGET/lps.
"""

from __future__ import annotations

import argparse
import os
import shlex
import shutil
import subprocess
import sys

from . import kernel
from .platforms import Target, add_options, chosen, program, run

_ARM_LIBRARIES = "/usr/aarch64-linux-gnu"  # Debian's libc6-arm64-cross


def _installed(target: Target) -> list[str]:
    """The command that starts a Python with the wheel and what it depends on, and nothing else."""
    site, prefix = (target.folder / "site").absolute(), target.prefix()
    shutil.rmtree(site, ignore_errors=True)
    if target.platform.name == "linux-x86_64":
        run(prefix / "bin" / "python", "-m", "venv", site)
        run(site / "bin" / "pip", "install", target.wheel())
        return [str(site / "bin" / "python"), "-P"]
    tags = (
        [target.platform.tag]
        if target.platform.name == "windows"
        else ["manylinux_2_28_aarch64", "manylinux2014_aarch64", target.platform.tag]
    )
    foreign = ["--only-binary=:all:", f"--python-version={target.python}", *(f"--platform={tag}" for tag in tags)]
    run(sys.executable, "-m", "pip", "install", "--target", site, *foreign, target.wheel())
    if target.platform.name == "windows":
        wine = [f"WINEPREFIX={(target.folder / 'wine').absolute()}", "WINEDEBUG=-all", program("wine")]
        return ["env", f"PYTHONPATH=Z:{site}", *wine, str(prefix / "python.exe"), "-P"]
    return [
        "env",
        f"PYTHONPATH={site}",
        program("qemu-aarch64"),
        "-L",
        _ARM_LIBRARIES,
        str(prefix / "bin" / "python"),
        "-P",
    ]


def _passes(target: Target, scripts: list[str]) -> bool:
    python, command = _installed(target), target.folder / "lps"
    command.write_text(f'#!/bin/sh\nexec {shlex.join(python)} -m lps "$@"\n')
    command.chmod(0o755)
    run(*python, "-c", "import " + ", ".join(f"lps.kernel.{module.name}" for module in kernel.modules()))
    print(f"\n{target.wheel().name}\n{run(command, '--version').strip()}", flush=True)
    done = subprocess.run([command, "check", *scripts], capture_output=True, text=True, errors="replace", input="")
    print(done.stdout + done.stderr, end="", flush=True)
    return not done.returncode


def main() -> int:
    parser = argparse.ArgumentParser("python -m distribution.trials", description=__doc__)
    parser.add_argument("scripts", nargs="*", default=["examples"], help="files or folders for `lps check`")
    add_options(parser)
    options = parser.parse_args()
    os.environ.pop("LPS_KERNEL", None)
    runnable = [target for target in chosen(options) if target.platform.name != "macos"]
    failed = [target for target in runnable if not _passes(target, options.scripts)]
    return len(failed)


if __name__ == "__main__":
    sys.exit(main())
