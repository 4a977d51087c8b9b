"""How the kernel is built, and what lps says without it."""

import os
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

from distribution import kernel

KERNEL = Path(__file__).parents[1] / kernel.KERNEL


def test_a_changed_header_outdates_only_the_modules_that_include_it(tmp_path):
    files = {"a/a_module.cpp": "a/own.hpp", "a/own.hpp": "a/deep.hpp", "b/b_module.cpp": "a/all.hpp"}
    files |= {"a/deep.hpp": "a/all.hpp", "a/all.hpp": None, "built": None}
    for name, included in files.items():
        (file := tmp_path / name).parent.mkdir(exist_ok=True)
        file.write_text(f'#include <map>\n#include "{included}"\n' if included else "")
        os.utime(file, (0, 1 + (name == "built")))

    def outdated_by(name):
        os.utime(tmp_path / name, (0, 3))
        return [module.name for module in kernel.modules(tmp_path) if not kernel.is_current(module, tmp_path / "built")]

    assert (outdated_by("a/deep.hpp"), outdated_by("a/all.hpp")) == (["_a"], ["_a", "_b"])


def test_each_module_is_in_one_bundle():
    modules = kernel.modules(KERNEL)
    for most in (1, 2, 4):
        bundles = kernel.bundles(modules, most)
        assert (len(bundles), Counter(sum(bundles, []))) == (most, Counter(modules))


def test_no_two_headers_define_the_same_name():
    """Any two modules may be compiled in one bundle."""
    definition = re.compile(r"^(?:(?:class|struct|enum class) (\w+)(?: :.*)? \{|(?:using|constexpr \S+) (\w+) =)", re.M)
    texts = [header.read_text(encoding="utf-8") for header in KERNEL.rglob("*.hpp")]
    names = Counter(
        (*re.findall(r"^namespace (lps::\w+)", text, re.M), "".join(name))
        for text in texts
        for name in set(definition.findall(text))
    )
    assert len(names) > 100
    assert [name for name, times in names.items() if times > 1] == []


def test_without_the_kernel_the_first_slow_query_says_so_once():
    hidden = {f"lps.kernel.{module.name}": None for module in kernel.modules(KERNEL)}
    queens = (
        "count({{ q in permutations({0}) : distinct(q[i] + i for i in 1..{0}), distinct(q[i] - i for i in 1..{0}) }})"
    )
    program = f"""
import sys; sys.modules.update({hidden})
from lps.cli.main import main
from lps.kernel import native
native._SLOW //= 10
main(["-e", {"; ".join(["count(simplex(3))", queens.format(6), queens.format(7)]).replace("; ", chr(10))!r}])"""
    environment = {name: value for name, value in os.environ.items() if name != "LPS_KERNEL"}
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, env=environment)
    assert done.stdout.split() == ["4", "4", "40"]
    assert len(re.findall(r":[23]:\d+: warning: the compiled kernel is missing", done.stderr)) == 1
    assert done.stderr.count("warning") == 1 and "from a wheel" in done.stderr
