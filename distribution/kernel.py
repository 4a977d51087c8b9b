"""The C++ modules of the kernel, and how several of them are compiled at once.

Modules share most of their code: pybind11, the integers, the simplex method. So they are compiled in a few bundles,
each one file that includes several modules, and shared code is compiled once for each bundle. Every module is then
linked from its bundle and a stub that exports its entry point, and the linker drops what that module does not use.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

KERNEL = Path("interpreter/kernel")
OPTIONS = ["-pthread", "-ffunction-sections", "-fdata-sections"]

_INCLUDE = re.compile(r'^#include (?:"(.+)"|<.+>)', re.MULTILINE)


class Module(NamedTuple):
    """The extension `lps.kernel.NAME`, with all headers of the kernel that its source includes, at any depth."""

    name: str
    source: Path
    headers: frozenset[Path]

    @property
    def files(self) -> frozenset[Path]:
        return self.headers | {self.source}


def modules(kernel: Path = KERNEL) -> list[Module]:
    """One for each NAME_module.cpp."""
    sources = sorted(kernel.rglob("*_module.cpp"))
    return [Module("_" + source.stem.removesuffix("_module"), source, _headers(source, kernel)) for source in sources]


def _included(file: Path, kernel: Path) -> list[Path]:
    names = filter(None, _INCLUDE.findall(file.read_text(encoding="utf-8")))
    return [file.parent / name if (file.parent / name).exists() else kernel / name for name in names]


def _headers(source: Path, kernel: Path) -> frozenset[Path]:
    found: set[Path] = set()
    pending = [source]
    while pending:
        fresh = set(_included(pending.pop(), kernel)) - found
        found |= fresh
        pending += fresh
    return frozenset(found)


def is_current(module: Module, built: Path) -> bool:
    """Whether a built module is newer than its source and its headers."""
    return built.exists() and all(file.stat().st_mtime <= built.stat().st_mtime for file in module.files)


def _size(bundle: Iterable[Module]) -> int:
    return sum(file.stat().st_size for file in {file for module in bundle for file in module.files})


def bundles(wanted: Sequence[Module], most: int) -> list[list[Module]]:
    """Groups of about equal size, whose members share many headers."""
    groups: list[list[Module]] = [[] for _ in range(most)]
    for module in sorted(wanted, key=lambda module: -_size([module])):
        # A group's size counts once, and what the module would add to it twice more.
        min(groups, key=lambda group: 3 * _size([*group, module]) - 2 * _size(group)).append(module)
    return [group for group in groups if group]


def bundle_text(bundle: Sequence[Module]) -> str:
    """C++ that holds the modules, each in a namespace of its own, with their entry points renamed and hidden."""
    lines = ["#define PYBIND11_EXPORT"]
    for module in bundle:
        text = module.source.read_text(encoding="utf-8")
        lines += [found[0] for found in _INCLUDE.finditer(text)]
    for name, source, _ in bundle:
        lines += [
            f"#define PyInit_{name} lps_start{name}",
            f"namespace module{name} {{",
            "namespace lps { using namespace ::lps; }",
            f'#include "{source.parent.name}/{source.name}"',
            "}",
        ]
    return "\n".join(lines) + "\n"


def stub_text(module: Module) -> str:
    """C++ that exports the entry point of one module of a bundle."""
    return (
        "#include <Python.h>\n"
        f'extern "C" PyObject* lps_start{module.name}();\n'
        f"PyMODINIT_FUNC PyInit_{module.name}() {{ return lps_start{module.name}(); }}\n"
    )


def link_options(is_for_macos: bool) -> list[str]:
    """They make the linker drop the other modules of a bundle."""
    return ["-pthread", "-Wl,-dead_strip" if is_for_macos else "-Wl,--gc-sections"]
