"""Refuses text that a reader could take in two ways, and shows the ways to write it.

Text that has only one meaning, but one that surprises, gets a warning.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container
from itertools import pairwise

from ...control import warn
from ...syntax import tree
from ...syntax.tree import Syntax

_DIRECTIONS = ({"<", "<="}, {">", ">="})


def check_commas(items: list[Syntax], variables: Container[str]) -> None:
    """Conditions with commas between them, where `variables` are those of the innermost set or `for`."""
    for left, right in pairwise(items):
        for item in (left, right):
            if isinstance(item, tree.Connective) and item.operators[0] == "or":
                raise item.span.error(
                    "`or` beside a comma can be read in two ways",
                    "add parentheses: `(a or b), c` or `a or (b, c)`",
                )
    for index, item in enumerate(items):
        if isinstance(last := _conjunct(item, -1), tree.Comparison) or _is_variable(last, variables):
            _check_run(last, items[index + 1 :], variables)


def _conjunct(syntax: Syntax, index: int) -> Syntax:
    return syntax.operands[index] if isinstance(syntax, tree.Connective) else syntax


def _is_variable(syntax: Syntax, variables: Container[str]) -> bool:
    return isinstance(syntax, tree.Name) and syntax.name in variables


def _check_run(first: Syntax, rest: list[Syntax], variables: Container[str]) -> None:
    """Looks for bare variables with commas between them, after a comparison, before one, or both."""
    before = first if isinstance(first, tree.Comparison) else None
    run, after = [before.operands[-1] if before else first], None
    for item in rest:
        if isinstance(item := _conjunct(item, 0), tree.Comparison) and _is_variable(item.operands[0], variables):
            run, after = [*run, item.operands[0]], item
        elif _is_variable(item, variables):
            run.append(item)
            continue
        break
    if len(run) < 2 or not _is_variable(run[0], variables) or not (before or after):
        return
    if before and after and len(run) == 2 and not _could_share_bounds(before, after, variables):
        return
    whole, names, text = (
        first.span.through((after or run[-1]).span),
        run[0].span.through(run[-1].span),
        first.span.source.text,
    )
    offer = f"`{text[whole.start : names.start]}({names.text}){text[names.end : whole.end]}`"
    if after and after.operators == ["in"] and not before:
        offer = f"`({names.text}) in ({after.operands[1].span.text})^{len(run)}`"
    if before and after and len(run) == 2:
        offer += f" to bound both, or `{before.span.text} and {after.span.text}`"
    raise whole.error(f"`{whole.text}` can be read in two ways", f"write {offer}")


def _could_share_bounds(before: tree.Comparison, after: tree.Comparison, variables: Container[str]) -> bool:
    """Whether `a <= x, y <= b` could be meant for x and y alike."""
    pair = {before.operands[-1].span.text, after.operands[0].span.text}
    bounds = (before.operands[-2], after.operands[1])
    return (
        len(pair) == 2
        and any({before.operators[-1], after.operators[0]} <= direction for direction in _DIRECTIONS)
        and not any(name.name in pair for bound in bounds for name in tree.names_in(bound))
        and not _is_variable(bounds[0], variables)
    )


def check_congruence(comparison: tree.Comparison, variables: Container[str]) -> None:
    """`n == 1 mod 3` for one of the variables n: a congruence to a mathematician, and `n == 1` by precedence."""
    if "==" not in comparison.operators and "!=" not in comparison.operators:
        return

    def varies(syntax: Syntax) -> bool:
        return any(name.name in variables for name in tree.names_in(syntax))

    for relation, sides in zip(comparison.operators, pairwise(comparison.operands), strict=True):
        for side, other in (sides, sides[::-1]) if relation in ("==", "!=") else ():
            if (remainder := _final_remainder(other)) is None:
                continue
            residue, modulus = remainder.operands
            numeral = residue.operand if isinstance(residue, tree.Prefix) else residue
            if not isinstance(numeral, tree.Literal) or varies(modulus) or not (varies(side) or varies(other)):
                continue
            own = _final_remainder(side)
            if own and (own, remainder) == (side, other) and own.operands[1].span.text == modulus.span.text:
                continue  # `n mod 3 == 7 mod 3` means the same either way
            left = f"({side.span.text})" if isinstance(side, tree.Chain) else side.span.text
            right = other.span.through(residue.span).text
            if other is not remainder or not _is_reduced(residue, modulus):
                left, right = f"({side.span.text} - ({right}))", "0"
            raise comparison.span.error(
                f"`{remainder.span.text}` is a number here, not a congruence",
                f"for the congruence write `{left} mod {modulus.span.text} {relation} {right}`",
            )


def _final_remainder(syntax: Syntax) -> tree.Chain | None:
    """The `a mod b` that an expression is, or that is the last term of a sum."""
    if isinstance(syntax, tree.Chain) and syntax.operators[0] in ("+", "-"):
        syntax = syntax.operands[-1]
    return syntax if isinstance(syntax, tree.Chain) and syntax.operators == ["mod"] else None


def _is_reduced(residue: Syntax, modulus: Syntax) -> bool:
    if not isinstance(residue, tree.Literal) or not isinstance(residue.value, int):
        return False
    return not isinstance(modulus, tree.Literal) or not isinstance(modulus.value, int) or residue.value < modulus.value


def check_numeral(literal: tree.Literal, local: Container[str], find: Callable[[str], object]) -> None:
    """`2e1` where `e1` is a name, and `2e-1` where `e` is one."""
    text = literal.span.text
    found = None if text.isdigit() or isinstance(literal.value, str) else re.fullmatch(r"([\d_.]+)([eE]\d*)(.*)", text)
    if found and (found[2] in local or find(found[2]) is not None):
        raise literal.span.error(
            f"`{text}` can be read in two ways, since `{found[2]}` is defined",
            f"write `{found[1]} * {found[2]}{found[3]}` or `{found[1]} * 10^({found[2][1:]}{found[3]})`",
        )


def check_unequal_chain(comparison: tree.Comparison, variables: Container[str]) -> None:
    """`x != y != z`, which many write for three different values."""
    if len(comparison.operators) < 2 or set(comparison.operators) != {"!="} or comparison.span.source.in_library:
        return
    texts = [operand.span.text for operand in comparison.operands]
    vary = all(any(name.name in variables for name in tree.names_in(operand)) for operand in comparison.operands)
    if vary and len(set(texts)) == len(texts):
        warn(
            f"this chain compares only neighbours, so `{texts[0]}` may equal `{texts[2]}`",
            f"write `distinct({', '.join(texts)})` if all are to differ, and otherwise join the pairs with `and`",
            comparison.span.place,
        )


def check_power_of_range(syntax: Syntax) -> None:
    """`x in 1..6^3` beside `sum(x)`: x is one integer up to 216, which `sum` takes for a point of Z^1."""
    for binder in [part for part in syntax.parts() if isinstance(part, tree.Binder) and len(part.names) == 1]:
        match binder.domain:
            case tree.Chain(operators=[".."], operands=[low, tree.Chain(operators=["^"], operands=[high, power])]):
                if _is_summed(binder.names[0].name, syntax):
                    warn(
                        f"`{binder.domain.span.text}` is a range of integers, since `^` binds more tightly than `..`",
                        f"for points write `({low.span.through(high.span).text})^{power.span.text}`",
                        binder.domain.span.place,
                    )


def _is_summed(name: str, syntax: Syntax) -> bool:
    return re.search(rf"\b(sum|min|max|product|distinct)\(\s*{re.escape(name)}\s*\)", syntax.span.text) is not None


def check_formula_of_parameter(call: tree.Call, parameters: Container[str]) -> None:
    """`F(n) = formula(... for n in N)`, where `F(5)` is the whole formula and not its value at 5."""
    match call:
        case tree.Call(
            function=tree.Name(name="formula"), arguments=[tree.Generator(clauses=[tree.Binder() as first, *_])]
        ):
            if (name := first.names[0].name) in parameters:
                remedy = "a formula is called like a function already: define it as `F = formula(...)`"
                warn(f"this `{name}` is the formula's own, and not the function's parameter", remedy, first.span.place)
