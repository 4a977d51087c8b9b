"""Builds the C++ kernel: one optional extension for each interpreter/kernel/cpp/NAME_module.cpp."""

from pathlib import Path

from pybind11.setup_helpers import Pybind11Extension
from setuptools import setup

SOURCES = Path("interpreter/kernel/cpp")

setup(
    ext_modules=[
        Pybind11Extension(
            f"lps.kernel._{source.stem.removesuffix('_module')}",
            [source.as_posix()],
            depends=[header.as_posix() for header in sorted(SOURCES.rglob("*.hpp"))],
            cxx_std=17,
            extra_compile_args=["-O3", "-pthread"],
            extra_link_args=["-pthread"],
            optional=True,  # without a compiler the Python twins serve
        )
        for source in sorted(SOURCES.glob("*_module.cpp"))
    ],
    options={"build_ext": {"parallel": 2}},
)
