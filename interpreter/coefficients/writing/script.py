"""An expression in the language. The other notations override its words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

from flint import fmpz

from .. import expressions as ex
from ..conversion import plainest
from ..expressions import Condition, Term

_MIRRORED = {">=": "<=", ">": "<", "==": "=="}


def digits(number: int) -> str:
    """An integer of any length."""
    return str(fmpz(number))


def length(term: Term) -> int:
    """The characters of a term, if each parameter has a short name."""
    return len(Script(["n"] * (1 + max(term.variables, default=0))).term(term))


@dataclass(frozen=True)
class _Ceiling(Term):
    """The ceiling of above / below, which is how the negative of a floor of a negative is written."""

    above: Term
    below: Term


class Script:
    """Writes expressions in parameters of given names."""

    AND, OR, TRUE, FALSE, INFINITY = " and ", " or ", "true", "false", "infinity"

    def __init__(self, names: Sequence[str]) -> None:
        self.names = list(names)

    def name(self, variable: int) -> str:
        """A bound variable gets a name that no parameter has."""
        if variable < len(self.names):
            return self.names[variable]
        stem = next(stem for stem in ("x", "y", "x_", "y_") if not any(name.startswith(stem) for name in self.names))
        return f"{stem}{variable - len(self.names) + 1}"

    def term(self, term: Term) -> str:
        """A term that stands alone."""
        match term:
            case ex.Variable(number=number):
                return self.name(number)
            case ex.Polynomial() if isinstance(sole := plainest(_opened(term)), ex.Ratio | ex.Choice | ex.Remainder):
                return self.term(sole)
            case ex.Polynomial():
                return self.total([(c < 0, self.monomial(abs(c), self._powers(atoms))) for c, atoms in _opened(term)])
            case ex.Infinity(sign=sign):
                return "-" * (sign < 0) + self.INFINITY
            case ex.Undefined(cause=cause):
                return self.undefined(cause)
            case _Ceiling(above=above, below=below):
                return self.ceiling(above, below)
            case ex.Floor(above=above, below=below):
                return self.floor(above, below)
            case ex.Remainder(above=above, below=below):
                return self.remainder(above, below)
            case ex.Ratio(above=above, below=below):
                return self.ratio(above, below)
            case ex.Choice(condition=condition, yes=yes, no=no):
                return self.choice(self.condition(condition), yes, no)
        return self.fold(term)

    def operand(self, term: Term) -> str:
        """A term that can be multiplied or raised to a power."""
        if isinstance(term, ex.Polynomial) and len(monomials := _opened(term)) == 1:
            ((factor, atoms),) = monomials
            if factor == 1 and len(atoms) == 1:
                return self.operand(atoms[0])
            if factor > 0 and factor.denominator == 1 and not atoms:
                return self.term(term)
        is_closed = isinstance(term, ex.Variable | ex.Floor | _Ceiling | ex.Gcd | ex.Sum | ex.Least | ex.Undefined)
        return self.term(term) if is_closed else self.group(self.term(term))

    def _powers(self, atoms: Sequence[Term]) -> list[tuple[str, int]]:
        return [(text, len(list(same))) for text, same in groupby(map(self.operand, atoms))]

    def condition(self, condition: Condition) -> str:
        """A condition that stands alone."""
        match condition:
            case ex.Sign(term=term, relation=relation):
                return self._sign(term, relation)
            case ex.All(parts=parts) | ex.Some(parts=parts):
                is_all = isinstance(condition, ex.All)
                texts = [self.group(self.condition(p)) if isinstance(p, ex.Some) else self.condition(p) for p in parts]
                return (self.AND if is_all else self.OR).join(texts) or (self.TRUE if is_all else self.FALSE)
            case ex.Not(body=body):
                return self.negation(self.group(self.condition(body)))
        return self.fold(condition)

    def _sign(self, term: Term, relation: str) -> str:
        """What is subtracted moves to the other side, and a number stands on the right."""
        left, right = (ex.Polynomial(tuple([(s * c, a) for c, a in _opened(term) if s * c > 0])) for s in (1, -1))
        if not left.variables:
            left, right, relation = right, left, _MIRRORED[relation]
        return self.comparison(self._side(left), relation, self._side(right))

    def _side(self, side: ex.Polynomial) -> str:
        return self.operand(side) if isinstance(plainest(side.monomials), ex.Choice) else self.term(side)

    # The words.

    def group(self, text: str) -> str:
        return f"({text})"

    def total(self, summands: Sequence[tuple[bool, str]]) -> str:
        text = "".join(f" {'-' if is_negative else '+'} {summand}" for is_negative, summand in summands)
        return "-" * summands[0][0] + text[3:] if summands else "0"

    def monomial(self, size: Fraction, powers: Sequence[tuple[str, int]]) -> str:
        product = "*".join(base if n == 1 else f"{base}^{n}" for base, n in powers)
        number = digits(size.numerator) + f"/{digits(size.denominator)}" * (size.denominator > 1)
        if size == 1 or not powers:
            return product or number
        is_plain = size.denominator == 1 and powers[0][0] in self.names and product[0] not in "eE_"
        return number + "*" * (not is_plain) + product

    def floor(self, above: Term, below: Term) -> str:
        return f"floor({self.ratio(above, below)})"

    def ceiling(self, above: Term, below: Term) -> str:
        return f"ceil({self.ratio(above, below)})"

    def ratio(self, above: Term, below: Term) -> str:
        is_product = len(over := _opened(above)) == 1 and (over[0][0] != 1 or len(over[0][1]) != 1)
        is_power = len(under := _opened(below)) == 1 and under[0][0] == 1 and len(set(under[0][1])) == 1
        divisor = self.monomial(Fraction(1), self._powers(under[0][1])) if is_power else self.operand(below)
        return f"{self.term(above) if is_product else self.operand(above)}/{divisor}"

    def remainder(self, above: Term, below: Term) -> str:
        return f"{self.operand(above)} mod {self.operand(below)}"

    def choice(self, condition: str, yes: Term, no: Term) -> str:
        first = self.operand(yes) if isinstance(yes, ex.Choice) else self.term(yes)
        return f"if {condition} then {first} else {self.term(no)}"

    def comparison(self, left: str, relation: str, right: str) -> str:
        return f"{left} {relation} {right}"

    def negation(self, text: str) -> str:
        return f"not {text}"

    def undefined(self, cause: str) -> str:
        return f'error("{cause}")'

    def fold(self, expression: ex.Expression) -> str:
        """What only the language can say."""
        match expression:
            case ex.Gcd(arguments=arguments):
                return f"gcd({self._list(arguments)})"
            case ex.Sum(bound=bound, condition=condition, body=None):
                return f"count({self._set(bound, condition)})"
            case (
                ex.Sum(bound=bound, condition=condition, body=body)
                | ex.Least(bound=bound, condition=condition, body=body)
            ):
                assert body is not None
                word = "sum" if isinstance(expression, ex.Sum) else "min"
                return f"{word}({self.term(body)} for {self._point(bound)} in {self._set(bound, condition)})"
            case ex.Exists(bound=bound, body=inner):
                return f"not is_empty({self._set(bound, inner)})"
            case ex.InSemigroup(element=element, generators=generators):
                return f"{self.operand(element)} in semigroup({self._list(generators)})"
        assert isinstance(expression, ex.InCone)
        vectors = ", ".join(self.group(self._list(vector)) for vector in expression.generators)
        return f"({self._list(expression.point)}) in cone({vectors})"

    def _list(self, terms: Sequence[Term]) -> str:
        return ", ".join(map(self.term, terms))

    def _point(self, bound: Sequence[int]) -> str:
        names = ", ".join(map(self.name, bound)) or self.name(10**6)
        return names if len(bound) <= 1 else self.group(names)

    def _set(self, bound: Sequence[int], condition: Condition) -> str:
        return f"{{ {self._point(bound)}{'' if bound else ' in {0}'} : {self.condition(condition)} }}"


def _signed(atom: Term) -> tuple[Fraction, tuple[Term, ...]]:
    if isinstance(atom, ex.Floor) and (above := _opened(atom.above)) and above[0][0] < 0:
        return Fraction(-1), (_Ceiling(ex.Polynomial(tuple([(-c, own) for c, own in above])), atom.below),)
    return Fraction(1), (atom,)


def _opened(term: Term) -> list[tuple[Fraction, tuple[Term, ...]]]:
    """The monomials of a term, where a factor that is itself one monomial is merged with the others."""
    monomials = []
    for factor, atoms in ex.monomials_of(term):
        kept: list[Term] = []
        for atom in atoms:
            inner: list[tuple[Fraction, tuple[Term, ...]]]
            inner = _opened(atom) if isinstance(atom, ex.Polynomial) else [_signed(atom)]
            factor, kept = (
                (factor * inner[0][0], [*kept, *inner[0][1]])
                if len(inner) == 1
                else (factor * bool(inner), [*kept, atom])
            )
        if len(kept) == 1 and isinstance(kept[0], ex.Polynomial) and abs(factor) == 1:
            monomials += [(factor * c, own) for c, own in _opened(kept[0])]
        elif factor:
            monomials.append((factor, tuple(kept)))
    return monomials
