"""The variables whose values are mere names: they are compared for equality, or looked up one at a time in a table."""

from __future__ import annotations

from collections.abc import Sequence

from ...components import components
from ...control import checkpoint
from ...kernel.diagrams.gates import value
from ..circuit import needed
from ..problem import Problem
from .spelling import compared_variables

_LONGEST_TABLE = 256
_FEW_TO_LEAD = 4  # variables that are taken out of a narrow order; each multiplies the states for a while


class Names:
    """Equalities tie variables into groups. Those of a group are names unless most of them are also used as numbers.

    `tests` are the gates that compare names, each with its variables. `tables` are the gates that depend on one name
    alone, each with that variable. `hull` holds the values of all names.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        gates, box = problem.gates, problem.box
        tests = {number: pair for number, gate in enumerate(gates) if (pair := compared_variables(problem, gate))}
        for number, (operation, operands, _) in enumerate(gates):
            if operation == "distinct" and not any(gates[operand].operands for operand in operands):
                tests[number] = tuple([operand for operand in operands if operand < problem.variables])
        is_short = max(high for _, high in box) - min(low for low, _ in box) < _LONGEST_TABLE
        tables = self._with_one_variable() if is_short else {}
        self._as_numbers, used = self._uses(tests, tables)
        ties = [*[(variable,) for variable in range(problem.variables)], *[tests[g] for g in used if g in tests]]
        self.variables = set[int]()
        for positions in components(ties):
            group = {variable for position in positions for variable in ties[position]}
            if 2 * len(group & self._as_numbers) <= len(group) + (len(group) > 1):
                self.variables |= group
        self.tests = {gate: own for gate, own in tests.items() if own[0] in self.variables}
        self.tables = {gate: own for gate, own in tables.items() if own in self.variables}
        spans = [box[variable] for variable in self.variables] or [(0, 0)]
        self.hull = (min(low for low, _ in spans), max(high for _, high in spans))

    def _with_one_variable(self) -> dict[int, int]:
        problem = self._problem
        supports = {variable: {variable} for variable in range(problem.variables)}
        for number, gate in enumerate(problem.gates[problem.variables :], problem.variables):
            if all(operand in supports for operand in gate.operands):
                support = {variable for operand in gate.operands for variable in supports[operand]}
                supports.update({number: support} if len(support) <= 1 else {})
        plain = ("variable", "linear")
        return {gate: min(own) for gate, own in supports.items() if own and problem.gates[gate].operation not in plain}

    def _uses(self, tests: dict[int, tuple[int, ...]], tables: dict[int, int]) -> tuple[set[int], set[int]]:
        """The variables that are used as numbers, and all gates that are reached without entering a test or a table."""
        problem, reached = self._problem, set()
        pending = [*problem.conditions, *problem.outputs]
        while pending:
            if (gate := pending.pop()) not in reached:
                reached.add(gate)
                pending += problem.gates[gate].operands if gate not in tests and gate not in tables else ()
        return {gate for gate in reached if gate < problem.variables}, reached

    def results(self, table: int) -> list[int]:
        """The results of a table for the values of its variable."""
        checkpoint()
        gates, variable = self._problem.gates, self.tables[table]
        parts, results = [part for part in needed(gates, [table]) if part != variable], []
        values = [0] * (table + 1)
        for values[variable] in range(gates[variable].numbers[0], gates[variable].numbers[1] + 1):  # noqa: B020
            for part in parts:
                values[part] = value(gates[part], values)
            results.append(values[table])
        return results

    def reordered(self, order: Sequence[int]) -> list[int]:
        """Names that are also numbers come first, since no value can be renamed before they are done with.

        Where one test ties all variables, the shortest come next, so that the values used lie within all later spans.
        """
        box, leading = self._problem.box, self._as_numbers & self.variables
        if any(len(variables) == len(box) for variables in self.tests.values()):
            return sorted(order, key=lambda variable: (variable not in leading, box[variable][1] - box[variable][0]))
        return sorted(order, key=lambda variable: variable not in leading or len(leading) > _FEW_TO_LEAD)
