"""The input of this package: terms and conditions in numbered integer variables. The first ones are the parameters."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar, cast


@dataclass(frozen=True)
class Expression:
    """A term or a condition."""

    def __init_subclass__(cls) -> None:
        cls.__hash__ = Expression.__hash__  # type: ignore[method-assign]

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """It is kept, since terms are deep and share their parts."""
        return hash(tuple([getattr(self, field.name) for field in fields(self)]))

    def children(self) -> Iterator[Expression]:
        """The expressions directly inside it."""
        return _inside(tuple([getattr(self, field.name) for field in fields(self)]))

    @cached_property
    def variables(self) -> frozenset[int]:
        """The free variables."""
        return frozenset().union(*[child.variables for child in self.children()]) - set(getattr(self, "bound", ()))


def _inside(item: object) -> Iterator[Expression]:
    if isinstance(item, Expression):
        yield item
    elif isinstance(item, tuple):
        for part in item:
            yield from _inside(part)


Same = TypeVar("Same", bound=Expression)


def rebuilt(expression: Same, change: Callable[[Any], Any]) -> Same:
    """The expression with a function applied to each expression directly inside it."""

    def changed(item: object) -> object:
        if isinstance(item, Expression):
            return change(item)
        return tuple(map(changed, item)) if isinstance(item, tuple) else item

    return type(expression)(*[changed(getattr(expression, field.name)) for field in fields(expression)])


def walk(expression: Expression) -> Iterator[Expression]:
    """The expression, and all inside it."""
    yield expression
    for child in expression.children():
        yield from walk(child)


class Term(Expression):
    """An expression whose values are rational numbers or infinities."""


class Condition(Expression):
    """An expression that is true or false."""


@dataclass(frozen=True)
class Variable(Term):
    """A parameter or a bound variable."""

    number: int

    @cached_property
    def variables(self) -> frozenset[int]:
        return frozenset([self.number])


@dataclass(frozen=True)
class Polynomial(Term):
    """The sum of coefficient · the product of some terms."""

    monomials: tuple[tuple[Fraction, tuple[Term, ...]], ...]


@dataclass(frozen=True)
class Infinity(Term):
    """Plus or minus infinity."""

    sign: int


@dataclass(frozen=True)
class Undefined(Term):
    """No value, for this reason."""

    cause: str


@dataclass(frozen=True)
class Floor(Term):
    """floor(above / below)."""

    above: Term
    below: Term


@dataclass(frozen=True)
class Remainder(Term):
    """above mod below, which has the sign of the divisor."""

    above: Term
    below: Term


@dataclass(frozen=True)
class Ratio(Term):
    """above / below."""

    above: Term
    below: Term


@dataclass(frozen=True)
class Gcd(Term):
    """The greatest common divisor of whole terms."""

    arguments: tuple[Term, ...]


@dataclass(frozen=True)
class Choice(Term):
    """`if condition then yes else no`."""

    condition: Condition
    yes: Term
    no: Term


@dataclass(frozen=True)
class Sum(Term):
    """The sum of a body over the values of the bound variables that meet a condition. Without a body, their number."""

    bound: tuple[int, ...]
    condition: Condition
    body: Term | None = None


@dataclass(frozen=True)
class Least(Term):
    """The least value of a body, over the values of the bound variables that meet a condition."""

    bound: tuple[int, ...]
    condition: Condition
    body: Term


@dataclass(frozen=True)
class Sign(Condition):
    """`term relation 0`, where the relation is ">=", ">" or "=="."""

    term: Term
    relation: str = ">="


@dataclass(frozen=True)
class All(Condition):
    """All parts hold."""

    parts: tuple[Condition, ...]


@dataclass(frozen=True)
class Some(Condition):
    """Some part holds. With `is_exclusive`, it is known that no two do."""

    parts: tuple[Condition, ...]
    is_exclusive: bool = False


@dataclass(frozen=True)
class Not(Condition):
    """The body fails."""

    body: Condition


@dataclass(frozen=True)
class Exists(Condition):
    """The body holds for some values of the bound variables."""

    bound: tuple[int, ...]
    body: Condition


@dataclass(frozen=True)
class InSemigroup(Condition):
    """A number is a sum of some of the generators, each taken any number of times."""

    element: Term
    generators: tuple[Term, ...]


@dataclass(frozen=True)
class InCone(Condition):
    """A point is a combination of the generators, with real factors that are not negative."""

    point: tuple[Term, ...]
    generators: tuple[tuple[Term, ...], ...]


TRUE, FALSE = All(()), Some(())


def number(value: Fraction | int) -> Term:
    """A number as a term."""
    return Polynomial(((Fraction(value), ()),) if value else ())


def monomials_of(term: Term) -> tuple[tuple[Fraction, tuple[Term, ...]], ...]:
    """Any term as a polynomial."""
    return term.monomials if isinstance(term, Polynomial) else ((Fraction(1), (term,)),)


def combination(multiples: Iterable[tuple[Fraction | int, Term]]) -> Term:
    """The sum of factor · term. Nothing cancels, since a term may be infinite."""
    return Polynomial(tuple([(factor * c, atoms) for factor, term in multiples for c, atoms in monomials_of(term)]))


def product(*factors: Term) -> Term:
    """The product, which is not multiplied out."""
    return Polynomial(((Fraction(1), factors),))


def substituted(expression: Same, images: Mapping[int, Term]) -> Same:
    """The expression with terms for its free variables. Its bound variables are renamed, so they capture none."""
    first = max(fresh_variable(expression, *images.values()), len(images))

    def changed(part: Any, scope: Mapping[int, Term]) -> Any:
        if isinstance(part, Variable):
            return scope.get(part.number, part)
        if bound := getattr(part, "bound", ()):
            scope = {**scope, **{variable: Variable(first + variable) for variable in bound}}
            part = replace(part, bound=tuple([first + variable for variable in bound]))
        return rebuilt(part, lambda inner: changed(inner, scope))

    return cast(Same, changed(expression, images)) if images else expression


def fresh_variable(*expressions: Expression) -> int:
    """A number above those of all variables, free or bound."""
    parts = [part for expression in expressions for part in walk(expression)]
    return 1 + max((v for part in parts for v in (*part.variables, *getattr(part, "bound", ()))), default=0)


def all_of(conditions: Iterable[Condition]) -> Condition:
    """The conjunction. It reads no further than the first condition that is plainly false."""
    parts: list[Condition] = []
    for condition in conditions:
        if is_false(condition):
            return FALSE
        parts += condition.parts if isinstance(condition, All) else [condition]
    return parts[0] if len(parts) == 1 else All(tuple(parts))


def some_of(conditions: Iterable[Condition], is_exclusive: bool = False) -> Condition:
    """The disjunction. It reads no further than the first condition that is plainly true."""
    parts: list[Condition] = []
    for condition in conditions:
        if is_true(condition):
            return TRUE
        if not is_false(condition):
            parts.append(condition)
    return parts[0] if len(parts) == 1 else Some(tuple(parts), is_exclusive and bool(parts))


def is_true(condition: Condition) -> bool:
    """Whether it is the empty conjunction."""
    return isinstance(condition, All) and not condition.parts


def is_false(condition: Condition) -> bool:
    """Whether it is the empty disjunction."""
    return isinstance(condition, Some) and not condition.parts


def conjuncts(condition: Condition) -> tuple[Condition, ...]:
    """The parts of a conjunction, or else the condition alone."""
    return condition.parts if isinstance(condition, All) else (condition,)
