"""How queries were answered: the DAG as a tree or for Graphviz, with methods, sizes, times and reuse."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ..control import Work
from ..dag.asking import Decision, Trace
from ..dag.node import Node
from ..evaluator.walk import needed
from .driver import Driver, Outcome
from .labels import label, shortened

_MOST_BRANCHES = 12
_MOST_DEPTH = 40


def duration(seconds: float) -> str:
    """A time for reading."""
    if seconds >= 1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1000:.0f} ms" if seconds >= 0.01 else f"{seconds * 1000:.1f} ms"


class Explainer:
    """Describes queries that a driver has run. A node is numbered and described once, and referred to after that."""

    def __init__(self, driver: Driver, is_ascii: bool = False) -> None:
        self._driver = driver
        self._numbers: dict[Node, int] = {}
        self._branches = ("|- ", "`- ", "|  ") if is_ascii else ("├─ ", "└─ ", "│  ")

    def tree(self, outcome: Outcome) -> str:
        """The query, its value, and the nodes that were asked for it."""
        value = shortened(self._driver.shown(outcome), 100)
        roots, names = self._computed(outcome.asked), self._driver.node_names()
        lines = [shortened(outcome.span.text, 100), f"= {value}  [{duration(outcome.seconds)}]"]
        lines += [f"  {line}" for line in _decisions(outcome.asked)]
        return "\n".join([*lines, *self._lines(roots, "", names)] if roots else [*lines, "  (needed no node)"])

    def _computed(self, trace: Iterable[Node | Decision]) -> list[Node]:
        """The nodes of a trace, each once. One that a losing method asked for may have no value."""
        records = self._driver.evaluator.records
        return [item for item in dict.fromkeys(trace) if isinstance(item, Node) and item in records]

    def _lines(self, nodes: Sequence[Node], indent: str, names: dict[Node, str]) -> Iterator[str]:
        fork, corner, stem = self._branches
        shown = nodes[:_MOST_BRANCHES] if len(indent) < _MOST_DEPTH * len(stem) else ()
        for index, node in enumerate(shown, 1):
            start, below = (indent + corner, indent + "   ") if index == len(nodes) else (indent + fork, indent + stem)
            if node in self._numbers:
                yield f"{start}#{self._numbers[node]} {_title(node, names)}  [shared: see above]"
                continue
            self._numbers[node] = len(self._numbers) + 1
            facts, methods = self._facts(node)
            yield f"{start}#{self._numbers[node]} {_title(node, names)}  [{', '.join(facts)}]"
            children = self._children(node)
            yield from (f"{below}{stem if children else '   '}{line}" for line in methods)
            yield from self._lines(children, below, names)
        if len(shown) < len(nodes):
            yield f"{indent}{corner}and {len(nodes) - len(shown)} more; --dot shows all"

    def _children(self, node: Node) -> Sequence[Node]:
        """Its operands, and what the planner asked for it. Nothing below a stored answer was looked at."""
        record = self._driver.evaluator.records[node]
        return () if record.from_store else [*needed(node), *self._computed(record.trace)]

    def _facts(self, node: Node) -> tuple[list[str], list[str]]:
        """The time, sizes and reuse of a node, and its methods with their reasons. A lazy set keeps its own record."""
        evaluator = self._driver.evaluator
        record = evaluator.records[node]
        reuse = [f"reused {record.hits}x"] if record.hits else []
        if record.from_store:
            return ["from the cache", *reuse], []
        value = evaluator.known(node)
        own: Work = getattr(value, "work", None) or Work()
        sizes, methods = record.work.sizes + own.sizes, record.work.methods + own.methods
        if "terms" in getattr(value, "__dict__", ()):  # a series whose terms some query has needed
            from ..series.series import term_count

            sizes["terms"] = term_count(value)
        facts = [duration(record.seconds + getattr(value, "seconds", 0))]
        facts += [f"{name.replace('_', ' ')}: {size}" for name, size in sorted(sizes.items())]
        routes = [f"by {method}" + f" ({times}x)" * (times > 1) for method, times in methods.items()]
        return facts + reuse, [*_decisions(record.trace), *routes]

    def dot(self, outcomes: Sequence[Outcome]) -> str:
        """All queries with all their nodes, in the language of Graphviz. Edges run to the operands, in order."""
        lines = ["digraph lps {", "  graph [ordering=out];", '  node [shape=box, style=rounded, fontname="Helvetica"];']
        values = [shortened(self._driver.shown(outcome)) for outcome in outcomes]
        pending = []
        for index, (outcome, value) in enumerate(zip(outcomes, values, strict=True), 1):
            text = _quoted([shortened(outcome.span.text), f"= {value}"])
            lines.append(f'  q{index} [label={text}, style=filled, fillcolor="#dce8f8"];')
            pending += [(f"q{index}", node) for node in self._computed(outcome.asked)]
        names, numbers = self._driver.node_names(), dict[Node, int]()
        for parent, node in pending:  # it grows as the walk goes on
            if node not in numbers:
                numbers[node] = len(numbers) + 1
                facts, methods = self._facts(node)
                lines.append(
                    f"  n{numbers[node]} [label={_quoted([_title(node, names), ', '.join(facts), *methods])}];"
                )
                pending += [(f"n{numbers[node]}", child) for child in self._children(node)]
            lines.append(f"  {parent} -> n{numbers[node]};")
        return "\n".join([*lines, "}"])


def _decisions(trace: Trace) -> list[str]:
    """A line for each question that had a choice of methods."""
    made = Counter([item for item in trace if isinstance(item, Decision) and len(item.candidates) > 1])
    return [
        f"{question.replace('_', ' ')}: `{winner}` wins among {', '.join(candidates)}" + f" ({times}x)" * (times > 1)
        for (question, candidates, winner), times in made.items()
    ]


def _title(node: Node, names: dict[Node, str]) -> str:
    return f"{shortened(names[node])} = {label(node)}" if node in names else label(node)


def _quoted(lines: Sequence[str]) -> str:
    """A label in which Graphviz sees no escape and no entity. Characters beyond ASCII are written as entities."""
    plain = (line.replace("&", "&amp;").replace("\\", "\\\\").replace('"', '\\"') for line in lines)
    return '"' + "\\n".join(plain).encode("ascii", "xmlcharrefreplace").decode() + '"'
