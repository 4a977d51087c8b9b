"""The values that the exported text of a formula has in its own language, at some points."""

import math
import re
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

_LATEX_WORDS = {
    r"\text{ and }": " and ",
    r"\text{ or }": " or ",
    r"\le": "<=",
    r"\ge": ">=",
    r"\ne": "!=",
    "=": "==",
    r"\bmod": "%",
    r"\cdot": "*",
    r"\infty": "inf",
    r"\operatorname{round}\left(": "round_(",
    r"\left(": "(",
    r"\left\lfloor": "floor(",
    r"\left\lceil": "ceil(",
    r"\left[": "at([",
    r"\right)": ")",
    r"\right\rfloor": ")",
    r"\right\rceil": ")",
    r"\right]": "], 0)",
}
_LATEX_GROUPS = {r"\frac{": ("((", "))"), "^{": ("**(", ")"), r"\right]_{": ("], ", ")")}
_LATEX_TOKEN = "|".join(
    [*map(re.escape, sorted([*_LATEX_WORDS, *_LATEX_GROUPS, "}{"], key=len, reverse=True)), r"\d+|\S"]
)
_LATEX_NAMES = {"Q": Fraction, "inf": math.inf, "floor": math.floor, "ceil": math.ceil, "at": lambda v, k: v[int(k)]}
_LATEX_NAMES["round_"] = lambda x: int(math.copysign(1, x)) * math.floor(abs(x) + Fraction(1, 2))


def _from_latex(text):
    """A Python expression. Two operands side by side are multiplied."""
    pieces, closers = [], []
    for token in re.findall(_LATEX_TOKEN, text):
        if token in _LATEX_GROUPS:
            piece = _LATEX_GROUPS[token][0]
            closers.append(_LATEX_GROUPS[token][1])
        elif token in ("}", "}{"):
            piece = closers.pop() if token == "}" else ")/("
        else:
            piece = f"Q({token})" if token.isdigit() else _LATEX_WORDS.get(token, token)
        is_product = pieces and re.search(r"[\w)]$", pieces[-1]) and re.match(r"[\w(]", piece)
        pieces.append("*" + piece if is_product else piece)
    return compile("".join(pieces), "latex", "eval")


def of_latex(text, names, points):
    """At each point the value of the one line of the cases that holds, or a list if several hold."""
    text = re.sub(r"\\begin\{aligned\} &|\\\\ &\\quad|\\end\{aligned\}", "", text)  # a long value is broken into lines
    text = re.sub(r"\\(Big|bigg)r", r"\\right", re.sub(r"\\(Big|bigg)l", r"\\left", text))
    body = re.sub(r"\\(begin|end)\{cases\}|\\text\{if \}", "", text).replace(r"& \text{otherwise}", "")
    lines = [list(map(_from_latex, line.split("&"))) for line in body.split("\\\\")]
    found = []
    for point in points:
        scope = _LATEX_NAMES | dict(zip(names, map(Fraction, point), strict=True))
        holding = [line for line in lines if len(line) > 1 and eval(line[1], scope)] or lines[-1:]
        values = [eval(line[0], scope) for line in holding]
        found.append(values if len(values) > 1 else values[0])
    return found


def of_python(text, names, points):
    exec(text, scope := {})
    return [scope["f"](*point) for point in points]


def of_isl(text, names, points):
    import islpy

    function, found = islpy.PwQPolynomial(text), []
    for point in points:
        place = islpy.Point.zero(function.get_domain_space())
        for axis, entry in enumerate(point):
            place = place.set_coordinate_val(islpy.dim_type.param, axis, entry)
        value = str(function.eval(place))
        found.append(math.inf if value == "infty" else Fraction(value))
    return found


def of_c(text, names, points):
    """It is compiled as C++."""
    calls = "".join(f"    f_fraction({', '.join(map(str, point))}, &a, &b), show(a, b);\n" for point in points)
    show = 'static void show(long long a, long long b) { printf("%lld %lld\\n", a, b); }'
    with TemporaryDirectory(prefix="lps-export-") as folder:
        main = f"int main() {{\n    long long a = 0, b = 0;\n{calls}}}"
        Path(folder, "f.cpp").write_text(f"{text}\n#include <stdio.h>\n{show}\n{main}\n")
        subprocess.run([shutil.which("c++"), "-o", "f", "f.cpp"], cwd=folder, check=True)
        lines = subprocess.check_output([Path(folder, "f")], text=True).splitlines()
    return [Fraction(a, b) if b else a * math.inf for a, b in (map(int, line.split()) for line in lines)]


READERS = {"latex": of_latex, "python": of_python, "isl": of_isl} | ({"c": of_c} if shutil.which("c++") else {})
