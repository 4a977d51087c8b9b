"""Finds the packages, and builds the C++ kernel: one optional extension for each NAME_module.cpp in it."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from pybind11.setup_helpers import Pybind11Extension
from setuptools import find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

sys.path.insert(0, str(Path(__file__).parent))
from distribution import kernel  # noqa: E402

FOLDERS = {"lps": "interpreter", "lps.grammar": "grammar", "lps.stdlib": "stdlib"}
MODULES = {f"lps.kernel.{module.name}": module for module in kernel.modules()}
JOBS = min(os.cpu_count() or 1, 4)  # each takes up to 2 GB


class BuildKernel(build_ext):
    """Builds the modules in bundles. A build in place skips those that are newer than all their files."""

    def run(self):
        self.is_in_place = self.inplace  # setuptools turns it off while it builds
        super().run()

    def build_extensions(self):
        stale = []
        for extension in self.extensions:
            module, target = MODULES[extension.name], Path(self.get_ext_fullpath(extension.name))
            built = kernel.KERNEL / target.name
            if self.is_in_place and not self.force and kernel.is_current(module, built):
                target.parent.mkdir(parents=True, exist_ok=True)
                self.copy_file(str(built), str(target))
            else:
                stale.append(module)
        with ThreadPoolExecutor(JOBS) as pool:
            list(pool.map(self.compile_bundle, kernel.bundles(stale, JOBS)))
        self.parallel = JOBS
        super().build_extensions()

    def compile_bundle(self, bundle):
        """Has the extensions link against the bundle. If it does not compile, each is left to its own source."""
        extensions = [extension for extension in self.extensions if MODULES[extension.name] in bundle]
        if len(extensions) < 2:
            return
        try:
            objects = self.compiler.compile(
                [self.written(f"bundle{bundle[0].name}.cpp", kernel.bundle_text(bundle))],
                self.build_temp,
                include_dirs=extensions[0].include_dirs,
                extra_postargs=extensions[0].extra_compile_args,
            )
        except CompileError:
            return
        for extension in extensions:
            module = MODULES[extension.name]
            extension.sources = [self.written(f"stub{module.name}.cpp", kernel.stub_text(module))]
            extension.extra_objects = objects

    def written(self, name, text):
        file = Path(self.build_temp, name)
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, encoding="utf-8")
        return str(file)


setup(
    package_dir=FOLDERS,
    packages=[*FOLDERS, *(f"{root}.{name}" for root, folder in FOLDERS.items() for name in find_packages(folder))],
    ext_modules=[
        Pybind11Extension(
            name,
            [module.source.as_posix()],
            include_dirs=[kernel.KERNEL.as_posix()],
            depends=sorted(header.as_posix() for header in module.headers),
            cxx_std=17,
            extra_compile_args=["-O2", "-ftree-vectorize", *kernel.OPTIONS],
            extra_link_args=kernel.link_options(sys.platform == "darwin"),
            optional=True,  # without a compiler the Python twins serve
        )
        for name, module in MODULES.items()
    ],
    cmdclass={"build_ext": BuildKernel},
)
