"""From the node of a finite set to a problem for diagrams and searches."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...cells.cell import Cell
from ...control import checkpoint
from ...dag import build, leaves
from ...dag.asking import value_of
from ...dag.boxes import box_within, finite_box
from ...dag.facts import facts_of
from ...dag.node import Node
from ...diagrams.answers import Answers
from ...diagrams.circuit import Circuit, needed
from ...diagrams.problem import points_of, problem_of, volume
from ...diagrams.sparse import with_indices
from ...limits import MAX_LIST_LENGTH
from ...linear import Matrix, Vector, dot, from_flint, identity_map, over_denominator, to_flint, unit
from ...polyhedra.polyhedron import Polyhedron
from ...projection.elimination import is_injective
from ...race import UnsuitedError
from ...sets import operations, order

_FEW_CELLS = 100
_FEW_WITNESSES = 64


class _Generated(NamedTuple):
    """A set is the values of a point where a condition holds. See `Answers` for the rest."""

    condition: int
    point: list[int]
    is_injective: bool = True
    is_ordered: bool = True


def answers_for(node: Node, may_use_cells: bool) -> Answers | None:
    """What answers questions about a set that has a `finite_box`; None if a circuit would need the cells of a part."""
    circuit = SetCircuit()
    circuit.may_use_cells = may_use_cells
    try:
        condition, point, *kind = circuit.generated(node)
    except UnsuitedError:
        return None
    return Answers(with_indices(problem_of(circuit, condition, point)), *kind)


def holds(node: Node, point: Sequence[int]) -> bool:
    """Whether a point is in a testable set."""
    circuit = SetCircuit()
    return circuit.known(circuit.member(node, [circuit.constant(entry) for entry in point])) == 1


class SetCircuit(Circuit):
    """A circuit that can speak of sets."""

    may_use_cells = True  # of sets that are not testable, however dear they are

    def generated(self, node: Node) -> _Generated:
        """New variables that run over a finite set."""
        operation, operands, box = node.operation, node.children, finite_box(node)
        assert box is not None
        if any(low > high for low, high in box):
            return _Generated(self.constant(0), [self.constant(0)] * node.dimension)
        if operation == "where":
            problem = node.payload
            condition, point = problem.copied(self, [self.variable(*ends) for ends in problem.box])
            is_computed = [bool(problem.gates[output].operands) for output in problem.outputs]
            return _Generated(condition, point, is_ordered=is_computed == sorted(is_computed))
        if operation == "product":
            parts = [self.generated(part) for part in operands]
            condition, point = self.all_of([p.condition for p in parts]), [gate for p in parts for gate in p.point]
            return _Generated(condition, point, all(p.is_injective for p in parts), all(p.is_ordered for p in parts))
        if operation == "image" and _must_lead(node, box) and finite_box(operands[0]) is not None:
            inner, mapping = self.generated(operands[0]), node.payload
            point = [self.affine(row, inner.point) for row in mapping]
            is_one_to_one = inner.is_injective and is_injective(mapping, len(inner.point))
            return _Generated(inner.condition, point, is_one_to_one, inner.is_ordered and _keeps_order(mapping))
        if operation == "sumset" and all(finite_box(part) is not None for part in operands):
            left, right = map(self.generated, operands)
            point = [self.linear([(a, 1), (b, 1)]) for a, b in zip(left.point, right.point, strict=True)]
            return _Generated(self.all_of([left.condition, right.condition]), point, False, False)
        leaders = operands[:1] if operation == "difference" else operands if operation == "intersection" else ()
        if leader := next((part for part in leaders if _must_lead(part, box) and finite_box(part) is not None), None):
            inner = self.generated(leader)
            others = [self.member(part, inner.point) for part in operands if part is not leader]
            others = (
                others if operation == "intersection" else [self.negation(others[0] if others else self.constant(1))]
            )
            return inner._replace(condition=self.all_of([inner.condition, *others]))
        point = [self.variable(*ends) for ends in box]
        return _Generated(self.member(node, point), point)

    def member(self, node: Node, point: Sequence[int]) -> int:
        """Whether a point of gates is in a set."""
        checkpoint()
        payload, operands = node.payload, node.children
        match node.operation if facts_of(node).is_test else None:
            case "polyhedron":
                return self.within(point, payload.lattice_inequalities(), payload.equations)
            case "points":
                return self.among(point, payload)
            case "where":
                inputs = [point[payload.outputs.index(variable)] for variable in range(payload.variables)]
                condition, outputs = payload.copied(self, inputs)
                inside = [self.between(gate, *ends) for gate, ends in zip(inputs, payload.box, strict=True)]
                return self.all_of([condition, *inside, self._are_equal(outputs, point)])
            case "union":
                return self.any_of([self.member(part, point) for part in operands])
            case "intersection":
                return self.all_of([self.member(part, point) for part in operands])
            case "difference":
                return self.all_of([self.member(operands[0], point), self.negation(self.member(operands[1], point))])
            case "complement":
                return self.negation(self.member(operands[0], point))
            case "product":
                rest = iter(point)
                return self.all_of(
                    [self.member(part, [next(rest) for _ in range(part.dimension)]) for part in operands]
                )
            case "preimage":
                extended = list(point)
                for row, divisor in payload[1]:
                    extended.append(self.quotient(self.affine(row, extended), self.constant(divisor)))
                return self.member(operands[0], [self.affine(row, extended) for row in payload[0]])
            case "image":
                shift, *columns = zip(*payload, strict=True)
                return self.member(operands[0], [self.affine((-dot(c, shift), *c), point) for c in columns])
        if (witnesses := _witnesses(node, [self.spans[gate] for gate in point])) is not None:
            return self.any_of([self.member(operands[0], [*point, *map(self.constant, rest)]) for rest in witnesses])
        if not self.may_use_cells and not facts_of(node).is_testable:
            raise UnsuitedError
        return self._member_of_any(node, point)

    def _are_equal(self, left: Sequence[int], right: Sequence[int]) -> int:
        return self.all_of([self.zero(self.minus(a, b)) for a, b in zip(left, right, strict=True) if a != b])

    def _member_of_any(self, node: Node, point: Sequence[int]) -> int:
        """By the cells of a set if they are few. Else by the shortest of three lists: its points within reach, the
        others within reach, and the values that the gates can take.
        """
        source = value_of(node)
        if facts_of(node).needs_circuit and finite_box(node) is not None:
            near = build.intersection([node, leaves.polyhedron(_box_shape([self.spans[gate] for gate in point]))])
            return self.among(point, order.first_points(value_of(near), None))
        cells = source.cells()
        if len(cells) <= _FEW_CELLS and all(is_injective(cell.mapping, cell.variables) for cell in cells):
            return self.zero(self.linear([(self._in_cell(cell, point), weight) for cell, weight in cells.items()], -1))
        reach = operations.from_polyhedron(_box_shape([self.spans[gate] for gate in point]))
        part = operations.intersection([source, reach])
        inside = part.count() or 0
        outside = volume([self.spans[gate] for gate in point]) - inside
        values = problem_of(self, self.constant(1), point)
        used = set(needed(values.gates, values.outputs))
        box = [(low, high if variable in used else low) for variable, (low, high) in enumerate(values.box)]
        if volume(box) < min(inside, outside, MAX_LIST_LENGTH):
            taken = set(map(values.outputs_at, points_of(box)))
            return self.among(point, [value for value in taken if source.contains(value)])
        if outside < inside:
            return self.negation(self.among(point, order.first_points(operations.difference(reach, source), None)))
        return self.among(point, order.first_points(part, None))

    def _in_cell(self, cell: Cell, point: Sequence[int]) -> int:
        """Solves for the variables by least squares, rounds them, and sees whether they give the point."""
        solution = []
        if cell.variables:
            matrix = to_flint([row[1:] for row in cell.mapping], cell.variables)
            inverse, divisor = over_denominator((matrix.transpose() * matrix).solve(matrix.transpose()))
            shift = [row[0] for row in cell.mapping]
            forms = [self.affine((-dot(row, shift), *row), point) for row in from_flint(inverse)]
            solution = [self.quotient(form, self.constant(divisor)) for form in forms]
        image = [self.affine(row, solution) for row in cell.mapping]
        return self.all_of([self._are_equal(image, point), self.within(solution, cell.inequalities)])


def _box_shape(box: Sequence[tuple[int, int]]) -> Polyhedron:
    size = len(box)
    walls = [((-low, *unit(size, axis)), (high, *unit(size, axis, -1))) for axis, (low, high) in enumerate(box)]
    return Polyhedron(size, tuple([row for pair in walls for row in pair]))


def _witnesses(node: Node, box: Sequence[tuple[int, int]]) -> list[Vector] | None:
    """For an `exists`, the values of its variables that points of a box may need, if they are few."""
    if node.operation != "image" or node.payload != identity_map(node.children[0].dimension)[: len(box)]:
        return None
    inner = box_within(node.children[0], [*box, *[(None, None)] * (node.children[0].dimension - len(box))])
    if inner is None or volume(inner[len(box) :]) > _FEW_WITNESSES:
        return None
    return list(points_of(inner[len(box) :]))


def _must_lead(node: Node, box: Sequence[tuple[int, int]]) -> bool:
    """Whether the coordinates of a set are better computed than tried, within a box."""
    match node.operation:
        case "where":
            return any(node.payload.gates[output].operands for output in node.payload.outputs)
        case "intersection":
            return any(_must_lead(part, box) for part in node.children)
        case "difference":
            return _must_lead(node.children[0], box)
        case "image" if facts_of(node).is_test:
            return not facts_of(node).is_testable
        case "image":
            return facts_of(node).needs_circuit or _witnesses(node, box) is None
    return node.operation in ("product", "sumset") and not facts_of(node).is_testable


def _keeps_order(mapping: Matrix) -> bool:
    """Whether a map is triangular with a positive diagonal, perhaps with further rows."""
    size = len(mapping[0]) - 1 if mapping else 0
    rows = enumerate(mapping[:size], 1)
    return 0 < size <= len(mapping) and all(row[index] > 0 and not any(row[index + 1 :]) for index, row in rows)
