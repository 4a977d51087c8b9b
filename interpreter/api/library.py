"""The library as members of the package: `lps.frobenius(6, 9, 20)` and `lps.N`.

docs/make_library.py writes their types, as they are given here, into library_stub.pyi.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from inspect import Parameter, Signature
from typing import Any

from ..compiler.names import library
from ..compiler.values import Function
from .handle import Handle
from .session import Session
from .tracebacks import brief

_RENAMED = {"evaluate": "evaluate_series", "kernel": "integer_kernel"}
"""The names that the package has another use for."""

_LEFT_OUT = ("true", "false", "print", "error", "formula", "integral")
"""Python has its own word for these, or they need a `for` of the language."""

RESULTS = {
    name: result
    for result, names in {
        "Set": "N Z complement union intersection project image preimage semigroup lattice polyhedron hull cone box "
        "simplex dilate interior hilbert_basis minimal_generators representable graver_basis neighbors "
        "universal_test_set saturation holes representations lengths gaps small_elements apery pseudo_frobenius "
        "special_gaps fundamental_gaps quotient recession_cone integer_hull modulo_lines module_generators "
        "markov_basis groebner_basis circuits betti_elements minkowski_sum transform polar delta_set "
        "orbit orbits compose inverse apply",
        "Group": "group affine_group value_group symmetries cyclic_group dihedral_group symmetric_group grid_group "
        "row_group column_group graph_group",
        "Series": "gf monomial hadamard substitute ehrhart_series hilbert_series",
        "QuasiPolynomial": "ehrhart",
        "int": "order gcd lcm factorial len rank dimension isqrt period conductor multiplicity "
        "embedding_dimension semigroup_type degree catenary_degree",
        "float": "infinity",
        "int | float": "threshold count genus frobenius",
        "int | Fraction": "binomial dot evaluate relative_volume elasticity det mixed_volume",
        "list[Any]": "generators points terms vertices transpose rows columns kernel facets equations rays lines "
        "f_vector h_star constituents faces triangulation smith_form pieces spaces",
    }.items()
    for name in names.split()
}
"""The Python types of results. Those of `is_...` are bool, and the others depend on the arguments."""


@cache
def members() -> dict[str, str]:
    """The library's name for each member."""
    return {_RENAMED.get(name, name): name for name in library.names() if name not in _LEFT_OUT}


def member(name: str) -> Any:
    """A function or a constant."""
    if name in ("formula", "integral"):
        raise AttributeError(f"`{name}` binds names, so write it as text: lps.evaluate('{name}(n^2 for n in 0..9)')")
    if name not in members():
        from ..compiler.names.suggestions import nearest

        close = nearest(name, members())
        raise AttributeError(f"module 'lps' has no attribute {name!r}" + (f"; try lps.{close}" if close else ""))
    return _function(name) or Session()[members()[name]]


def result_type(name: str) -> str:
    """The type of a constant of the library, or of what a function returns."""
    return "bool" if name.startswith("is_") else RESULTS.get(name, "Any")


def signature_of(function: Function) -> Signature:
    """The parameters as Python has them. One that is shown as `expr for p in S` takes the values."""
    parameters = []
    for index, written in enumerate(function.signature.partition("(")[2][:-1].split(", ")):
        name = "values" if " for " in written else written.removesuffix("...")
        if written.endswith("..."):
            parameters.append(Parameter(name, Parameter.VAR_POSITIONAL))
        else:
            default = Parameter.empty if index < function.least else None
            parameters.append(Parameter(name, Parameter.POSITIONAL_OR_KEYWORD, default=default))
    return Signature(parameters, return_annotation=result_type(function.name))


@cache
def _function(name: str) -> Callable[..., Any] | None:
    binding = library.find(members()[name])
    if binding is None or not isinstance(binding.value, Function):
        return None
    signature = signature_of(binding.value)

    def call(*arguments: object, **named: object) -> Any:
        given = list(signature.bind(*arguments, **named).args if named else arguments)
        optional = sum(parameter.default is None for parameter in signature.parameters.values())
        while 0 < len(given) - binding.value.least <= optional and given[-1] is None:
            given.pop()
        session = next((argument._session for argument in given if isinstance(argument, Handle)), None) or Session()
        return session.call(binding.name, *given)

    call.__name__ = call.__qualname__ = name
    call.__module__ = "lps"
    call.__doc__ = library.entry(binding).doc
    call.__dict__["__signature__"] = signature
    return brief(call)
