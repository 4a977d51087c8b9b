"""The table of identities by which set nodes are simplified.

A rule takes a node whose children are already simplified, and returns an equal set or None. Rules keep the rational
shape of polyhedra, and they make a polyhedron of everything that the language calls one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache, reduce
from itertools import chain, compress
from typing import Any, NamedTuple

from ..linear import Matrix, Vector, apply, compose, dot, identity_map, shift_map
from ..polyhedra.polyhedron import Polyhedron
from . import leaves
from .node import Node, interned
from .summands import summands_of

_REMEMBERED = 64  # the body of a loop makes some of its nodes again in each turn

_SMALL = 64
"""Operands and points are merged up to this number, so that a set built up line by line takes linear time."""


class Rule(NamedTuple):
    """An identity, and the operations to which it applies."""

    name: str
    operations: tuple[str, ...]
    justification: str
    rewrite: Callable[[Node], Node | None]


def made(operation: str, children: Iterable[Node], payload: Any, dimension: int) -> Node:
    """The node with these parts after the first rule that applies, and so on until none does."""
    return _rewritten(operation, tuple(children), payload, dimension)


@lru_cache(maxsize=_REMEMBERED)
def _rewritten(operation: str, children: tuple[Node, ...], payload: Any, dimension: int) -> Node:
    draft = Node(operation, children, payload, dimension, "")  # most drafts are rewritten, and need no digest
    for rule in _RULES_FOR.get(operation, ()):
        if (result := rule.rewrite(draft)) is not None:
            return result
    return interned(operation, children, payload, dimension)


def _with_children(node: Node, children: Iterable[Node]) -> Node | None:
    """The same operation on other operands; None if they are the same ones."""
    children = tuple(children)
    return None if children == node.children else made(node.operation, children, node.payload, node.dimension)


def _split(node: Node, operation: str) -> tuple[list[Node], list[Node]]:
    """The operands with an operation, and the others."""
    children = node.children
    return [c for c in children if c.operation == operation], [c for c in children if c.operation != operation]


def _pulled_back(shapes: Iterable[tuple[Polyhedron, Matrix]], dimension: int) -> Node:
    """The polyhedron of the x that each affine map takes into its shape."""
    rows: tuple[list[Vector], ...] = ([], [], [])
    for shape, mapping in shapes:
        sparse = [[(column, row[column]) for column in compress(range(dimension + 1), row)] for row in mapping]
        for found, given in zip(rows, (shape.inequalities, shape.equations, shape.strict), strict=True):
            found.extend(_composition(form, sparse, dimension) for form in given)
    return leaves.polyhedron(Polyhedron(dimension, *map(tuple, rows)))


def _composition(form: Vector, sparse: list[list[tuple[int, int]]], dimension: int) -> Vector:
    total = [form[0]] + [0] * dimension
    for factor, row in compress(zip(form[1:], sparse, strict=True), form[1:]):
        for column, entry in row:
            total[column] += factor * entry
    return tuple(total)


def _single_operand(node: Node) -> Node | None:
    return node.children[0] if len(node.children) == 1 else None


def _empty_operand(node: Node) -> Node | None:
    return leaves.empty(node.dimension) if any(map(leaves.is_plainly_empty, node.children)) else None


def _flatten(node: Node) -> Node | None:
    def operands(child: Node) -> tuple[Node, ...]:
        return child.children if child.operation == node.operation and len(child.children) < _SMALL else (child,)

    return _with_children(node, [operand for child in node.children for operand in operands(child)])


def _drop_neutral(node: Node) -> Node | None:
    is_neutral = leaves.is_plainly_empty if node.operation == "union" else leaves.is_everything
    return _with_children(node, [child for child in node.children if not is_neutral(child)] or node.children[:1])


def _drop_repeats(node: Node) -> Node | None:
    return _with_children(node, dict.fromkeys(node.children))


def _sort(node: Node) -> Node | None:
    return _with_children(node, sorted(node.children, key=lambda child: child.digest))


def _merge_points(node: Node) -> Node | None:
    small = {child for child in node.children if child.operation == "points" and len(child.payload) < _SMALL}
    if len(small) < 2:
        return None
    merged = leaves.points(node.dimension, [point for child in small for point in child.payload])
    return _with_children(node, [merged, *(child for child in node.children if child not in small)])


def _merge_polyhedra(node: Node) -> Node | None:
    """Their rows are in normal form already, and none of them is plainly empty."""
    polyhedra, others = _split(node, "polyhedron")
    if len(polyhedra) < 2:
        return None
    kinds = zip(*((p.payload.inequalities, p.payload.equations, p.payload.strict) for p in polyhedra), strict=True)
    merged = Polyhedron(node.dimension, *map(_joined_rows, kinds))
    return _with_children(node, [interned("polyhedron", (), merged, node.dimension), *others])


def _joined_rows(lists: Iterable[Matrix]) -> Matrix:
    first, *others = [rows for rows in lists if rows] or [()]
    return tuple(dict.fromkeys(sorted(chain(first, *others)))) if others else first


def _subtract_complements(node: Node) -> Node | None:
    complements, others = _split(node, "complement")
    if not complements:
        return None
    removed = made("union", [child.children[0] for child in complements], None, node.dimension)
    if not others:
        return made("complement", [removed], None, node.dimension)
    return made("difference", [made("intersection", others, None, node.dimension), removed], None, node.dimension)


def _trivial_difference(node: Node) -> Node | None:
    kept, removed = node.children
    if kept is removed or leaves.is_everything(removed):
        return leaves.empty(node.dimension)
    return kept if leaves.is_plainly_empty(kept) or leaves.is_plainly_empty(removed) else None


def _double_complement(node: Node) -> Node | None:
    (inner,) = node.children
    return inner.children[0] if inner.operation == "complement" else None


def _product_of_polyhedra(node: Node) -> Node | None:
    if any(child.operation != "polyhedron" for child in node.children):
        return None
    coordinates, shapes, start = identity_map(node.dimension), [], 0
    for child in node.children:
        shapes.append((child.payload, coordinates[start : start + child.dimension]))
        start += child.dimension
    return _pulled_back(shapes, node.dimension)


def _sum_with_point(node: Node) -> Node | None:
    for point, other in (node.children, node.children[::-1]):
        if point.operation == "points" and len(point.payload) == 1:
            return made("image", [other], shift_map(point.payload[0]), node.dimension)
    return None


def _identity_map(node: Node) -> Node | None:
    (child,) = node.children
    mapping, floors = node.payload if node.operation == "preimage" else (node.payload, ())
    is_identity = child.dimension == node.dimension and not floors and mapping == identity_map(node.dimension)
    return child if is_identity else None


def _image_of_points(node: Node) -> Node | None:
    (child,) = node.children
    if child.operation != "points":
        return None
    return leaves.points(node.dimension, [apply(node.payload, point) for point in child.payload])


def _compose_images(node: Node) -> Node | None:
    """Only after a map that keeps the dimension: a projection is costly, and is kept as a node to be shared."""
    (child,) = node.children
    if child.operation != "image" or child.dimension != child.children[0].dimension:
        return None
    return made("image", child.children, compose(node.payload, child.payload, child.dimension), node.dimension)


def _image_as_sumset(node: Node) -> Node | None:
    if (found := summands_of(node.children[0], node.payload)) is None:
        return None
    size = node.dimension
    sets = [made("image", [made("intersection", sets, None, size)], mapping, size) for sets, mapping in found]
    return reduce(lambda left, right: made("sumset", (left, right), None, size), sets)


def _shift_out_of_sum(node: Node) -> Node | None:
    for moved, other in (node.children, node.children[::-1]):
        if moved.operation == "image" and moved.payload == shift_map(tuple(row[0] for row in moved.payload)):
            inner = made("sumset", (moved.children[0], other), None, node.dimension)
            return made("image", [inner], moved.payload, node.dimension)
    return None


def _map_out_of_sum(node: Node) -> Node | None:
    left, right = node.children
    if any(side.operation != "image" or side.children[0].dimension > node.dimension for side in node.children):
        return None
    if [row[1:] for row in left.payload] != [row[1:] for row in right.payload]:
        return None
    inner = made("sumset", (*left.children, *right.children), None, left.children[0].dimension)
    mapping = tuple([(a[0] + b[0], *a[1:]) for a, b in zip(left.payload, right.payload, strict=True)])
    return made("image", [inner], mapping, node.dimension)


def _move_polyhedron(node: Node) -> Node | None:
    (child,) = node.children
    if child.operation != "polyhedron" or child.dimension != node.dimension:
        return None
    shift, linear = [row[0] for row in node.payload], [row[1:] for row in node.payload]
    columns = list(zip(*linear, strict=True))
    if any(sum(map(abs, line)) != 1 for line in linear + columns):
        return None
    inverse = tuple((-dot(column, shift), *column) for column in columns)
    return _pulled_back([(child.payload, inverse)], node.dimension)


def _pull_back_polyhedron(node: Node) -> Node | None:
    (child,), (mapping, floors) = node.children, node.payload
    if child.operation != "polyhedron" or floors:
        return None
    return _pulled_back([(child.payload, mapping)], node.dimension)


_LATTICE = ("union", "intersection")
_STRICT = ("intersection", "product", "sumset", "image", "preimage")

RULES = (
    Rule("single operand", (*_LATTICE, "product"), "one operand is its own result", _single_operand),
    Rule("empty operand", _STRICT, "every point of the result needs a point of each operand", _empty_operand),
    Rule("flatten", (*_LATTICE, "product"), "the operation is associative", _flatten),
    Rule("drop neutral", _LATTICE, "A | {} = A and A & Z^d = A", _drop_neutral),
    Rule("drop repeats", _LATTICE, "A | A = A and A & A = A", _drop_repeats),
    Rule("merge points", ("union",), "finite lists unite to one list", _merge_points),
    Rule("merge polyhedra", ("intersection",), "a point of both meets the constraints of both", _merge_polyhedra),
    Rule("subtract complements", ("intersection",), "A & complement(B) = A \\ B", _subtract_complements),
    Rule("sum with a point", ("sumset",), "A + {v} is A shifted by v", _sum_with_point),
    Rule("shift out of a sum", ("sumset",), "(A + v) + B = (A + B) + v", _shift_out_of_sum),
    Rule("map out of a sum", ("sumset",), "f(A) + f(B) = f(A + B) for a linear f", _map_out_of_sum),
    Rule("sort", (*_LATTICE, "sumset"), "the operation is commutative", _sort),
    Rule("trivial difference", ("difference",), "A \\ A = A \\ Z^d = {} \\ A = {}, A \\ {} = A", _trivial_difference),
    Rule("double complement", ("complement",), "a point that is not outside A is in A", _double_complement),
    Rule("product of polyhedra", ("product",), "each factor constrains its own coordinates", _product_of_polyhedra),
    Rule("identity map", ("image", "preimage"), "the identity moves no point", _identity_map),
    Rule("image of points", ("image",), "a map is applied point by point", _image_of_points),
    Rule("compose images", ("image",), "f(g(A)) is the image of A under the composition", _compose_images),
    Rule(
        "image as a sumset", ("image",), "f(a) + g(b) runs over f(A) + g(B) as (a, b) does over A * B", _image_as_sumset
    ),
    Rule("move polyhedron", ("image",), "a signed permutation has an integer inverse", _move_polyhedron),
    Rule("pull back polyhedron", ("preimage",), "substitute the map into the constraints", _pull_back_polyhedron),
)

_RULES_FOR = {name: [rule for rule in RULES if name in rule.operations] for r in RULES for name in r.operations}
