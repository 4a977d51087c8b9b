"""Finds the packages, and builds the C++ kernel: one optional extension for each NAME_module.cpp in it."""

from pathlib import Path

from pybind11.setup_helpers import Pybind11Extension
from setuptools import find_packages, setup

FOLDERS = {"lps": "interpreter", "lps.grammar": "grammar", "lps.stdlib": "stdlib"}
KERNEL = Path("interpreter/kernel")

setup(
    package_dir=FOLDERS,
    packages=[*FOLDERS, *(f"{root}.{name}" for root, folder in FOLDERS.items() for name in find_packages(folder))],
    ext_modules=[
        Pybind11Extension(
            f"lps.kernel._{source.stem.removesuffix('_module')}",
            [source.as_posix()],
            include_dirs=[KERNEL.as_posix()],
            depends=[header.as_posix() for header in sorted(KERNEL.rglob("*.hpp"))],
            cxx_std=17,
            extra_compile_args=["-O3", "-pthread"],
            extra_link_args=["-pthread"],
            optional=True,  # without a compiler the Python twins serve
        )
        for source in sorted(KERNEL.rglob("*_module.cpp"))
    ],
    options={"build_ext": {"parallel": 2}},
)
