"""Programs that hand a matrix of unknowns to a function of the library, against the matrices written out."""

from functools import cache
from itertools import product

from lps.api.driver import Driver
from lps.compiler.names import library
from lps.errors import LpsError
from lps.syntax.source import Source

from ..program import written

_BY_ENTRIES = {"sum", "min", "max", "mean", "product", "distinct", "concat", "dot", "gcd", "lcm", "print", "monomial"}
"""These take a matrix of unknowns as the list of its entries, and say nothing."""

_OTHER_ARGUMENTS = ("(0..1)^2", "[[1, 2]]", "(1, 1)", "2", "gf((0..1)^2)")


def _answer(text):
    """What a query prints, None for an error, and whether it warns."""
    warnings = []
    driver = Driver(report=warnings.append)
    try:
        return [driver.shown(outcome) for outcome in driver.run(Source(text))][-1], bool(warnings)
    except LpsError:
        return None, bool(warnings)


@cache
def calls_of(name):
    """Calls of a function that take a written-out matrix for `{}`."""
    others = [f"{name}({given})" for other in _OTHER_ARGUMENTS for given in (f"{{}}, {other}", f"{other}, {{}}")]
    takes_two = "," in library.entry(library.find(name)).signature
    calls = [f"{name}({{}})", *others[: len(others) * takes_two]]
    return [call for call in calls if _answer(call.format("[[1, 2], [3, 1]]"))[0] is not None]


@cache
def functions():
    """The names of the library's functions that do not go by entries."""
    return sorted(
        n for n in library.names() if "(" in library.entry(library.find(n)).signature and n not in _BY_ENTRIES
    )


def is_doubted(call):
    """Whether a call warns of a matrix of unknowns, or refuses one."""
    printed, warns = _answer("A = min({ X in Z^(2, 2) : X == [[1, 2], [3, 1]] }); " + call.format("A"))
    return warns or printed is None


def matrices_of_unknowns(program):
    """A function treats each matrix of a set as it treats that matrix written out, unless it warns or refuses."""
    while not (calls := [call for call in calls_of(program.choice(functions())) if not is_doubted(call)]):
        pass
    call, low = program.choice(calls), program.randint(-1, 2)
    corner, matrices = program.randint(1, 3), product(range(low, low + 2), repeat=3)
    listed = [call.format(written([[a, b], [c, corner]])) for a, b, c in matrices]
    if (wanted := _answer(f"[{', '.join(listed)}]")[0]) is None:
        return
    name = program.define(f"{{ A in ({low}..{low + 1})^3 * {{{corner}}} : true }}")
    unknowns = f"{{ A in Z^(2, 2) : A in {name} }}"
    if call.startswith(("floor", "ceil", "abs", "round", "decimal", "numerator", "denominator")):
        call = f"rows({call})"
    program.ask(f"[{call.format('A')} for A in {unknowns}]", wanted)
    program.ask(f"count({{ A in {unknowns} : {call.format('A')} == {listed[0]} }}) > 0", True)


SHARES = {matrices_of_unknowns: 0.5}
