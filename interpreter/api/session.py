"""Sessions: definitions, settings and all that was computed, behind a Python interface."""

from __future__ import annotations

import os
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from decimal import Decimal
from typing import Any, NoReturn, Self

from ..compiler import values
from ..compiler.arithmetic.decimals import FixedPoint
from ..compiler.values import Value
from ..control import Method, configured
from ..errors import InputError, LpsError
from ..planner.table import METHOD_NAMES
from ..symmetry import groups
from ..syntax import tree
from ..syntax.parser import parse
from ..syntax.source import Source
from .conversion import from_python
from .driver import Driver, Outcome
from .functions import Formula, Function, QuasiPolynomial
from .groups import Group
from .handle import Handle
from .series import Series
from .sets import Set
from .tracebacks import annotate, brief, warn_caller, with_brief_methods

_CLASSES: dict[type, type[Handle]] = {
    values.SetValue: Set,
    groups.Group: Group,
    values.SeriesValue: Series,
    values.FormulaValue: Formula,
    values.QuasiValue: QuasiPolynomial,
}


@with_brief_methods
class Session:
    """Keeps definitions and computed results from one call to the next. A name may be defined again.

    `jobs` is the number of threads, by default all cores. `timeout` gives the seconds for each call. `cache` is a
    folder that keeps answers between runs. `client` is a `dask.distributed.Client`, or the address of a scheduler.
    `progress` is called with a phase, the steps done, and their total or None. Use a session from one thread at a time.
    """

    def __init__(
        self,
        *,
        jobs: int | None = None,
        method: Method = "auto",
        timeout: float | None = None,
        cache: str | os.PathLike[str] | None = None,
        client: Any = None,
        progress: Callable[[str, int, int | None], None] | None = None,
    ) -> None:
        _check_settings(jobs, method, timeout)
        self._settings: dict[str, Any] = {"method": method, "progress": progress} | ({"jobs": jobs} if jobs else {})
        self._timeout = timeout
        self._resources = ExitStack()
        store = None
        if cache is not None:
            from ..evaluator.cache import Cache

            store = Cache(os.fspath(cache), lambda message: warnings.warn(message, RuntimeWarning, stacklevel=2))
        if client is not None:
            from ..evaluator.cluster import Cluster, connected

            if not (is_address := isinstance(client, str)) and not hasattr(client, "submit"):
                raise InputError(f"client must be a dask.distributed.Client or an address, not {type(client).__name__}")
            cluster = self._resources.enter_context(connected(client)) if is_address else Cluster(client)
            self._settings["executor"] = cluster
        self._driver = Driver(store, may_redefine=True, report=warn_caller)

    def evaluate(self, text: str, /, **values: object) -> Any:
        """Run statements, and return the value of the last query or None. Keywords give values to names in them."""
        return next(reversed(self.run(text, **values)), None)

    def run(self, text: str, /, **values: object) -> list[Any]:
        """Run statements, and return the value of each query."""
        with self._computing():
            return [self._to_python(outcome.value) for outcome in self._outcomes(_source(text), values)]

    def results(self, text: str, /, **values: object) -> Iterator[Any]:
        """Run statements one query at a time, so that the values before an error are not lost."""
        with self._computing():
            outcomes = self._outcomes(_source(text), values)
        while True:
            with self._computing():
                if (outcome := next(outcomes, None)) is None:
                    return
            yield self._to_python(outcome.value)

    def load(self, path: str | os.PathLike[str], /, **values: object) -> list[Any]:
        """Run a script file, and return the value of each query. Keywords replace its definitions, as -D does."""
        with self._computing():
            source = Source.from_file(os.fspath(path))
            return [self._to_python(outcome.value) for outcome in self._outcomes(source, values)]

    def call(self, function: str | Handle, /, *arguments: object) -> Any:
        """The result of a function of the library, by its name: `session.call("hull", points)`."""
        return self._apply(self._driver.call, function, *arguments)

    def explain(self, text: str, /, **values: object) -> str:
        """Run statements, and say how each query was answered."""
        from .explanation import Explainer

        with self._computing():
            explainer = Explainer(self._driver)
            return "\n\n".join(explainer.tree(outcome) for outcome in self._outcomes(_source(text), values))

    def __getitem__(self, name: str) -> Any:
        """The value of a name of the session or the library."""
        return self.evaluate(_checked_name(name))

    def __setitem__(self, name: str, value: object) -> None:
        """Define a name."""
        with self._computing():
            self._driver.define(_checked_name(name), from_python(value))

    def __contains__(self, name: str) -> bool:
        return name in self._driver.names()

    def close(self) -> None:
        """Leave the scheduler, if the session connected to one by its address."""
        self._settings.pop("executor", None)
        self._resources.close()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Session cannot be pickled or copied; its sets, series and functions can")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _outcomes(self, source: Source, values: Mapping[str, object]) -> Iterator[Outcome]:
        if values:
            statements = parse(source)
            used = {name.name for statement in statements for name in tree.names_in(statement)}
            has_imports = any(isinstance(statement, tree.Import) for statement in statements)
            if not has_imports and (unused := [name for name in values if name not in used]):
                remedy = f'a keyword holds for this text alone; to define it again, write session["{unused[0]}"] = ...'
                raise InputError(f"{source.name} neither defines nor uses `{unused[0]}`", remedy)
        return self._driver.run(source, {name: from_python(value) for name, value in values.items()})

    @contextmanager
    def _computing(self, patience: float | None = None) -> Iterator[None]:
        """Within the block the settings are in force, and the time runs: the session's, or less."""
        seconds = min(filter(None, (self._timeout, patience)), default=None)
        try:
            with configured(**self._settings, deadline=seconds and time.monotonic() + seconds), self._driver.active():
                yield
        except LpsError as error:
            annotate(error)
            raise

    def _apply(self, operation: Callable[..., Value], *operands: object) -> Any:
        with self._computing():
            return self._to_python(operation(*map(from_python, operands)))

    def _reduced(self, value: Value) -> tuple[Any, ...]:
        from .stored_form import stored

        with self._computing():
            return restored, stored(value)

    def _to_python(self, value: Value) -> Any:
        if isinstance(value, tuple | list):
            items = [item if type(item) is int else self._to_python(item) for item in value]
            return items if isinstance(value, list) else tuple(items)
        if isinstance(value, FixedPoint):
            return Decimal(value.text)
        if isinstance(value, values.Function):
            return Function._of(self, value)
        return _CLASSES[type(value)]._of(self, value) if type(value) in _CLASSES else value


def restored(version: int, table: list[Any]) -> Any:
    """The Python object of a pickle, in a new session."""
    from .stored_form import value_of

    session = Session()
    with session._computing():
        return session._to_python(value_of(version, table))


restored.__module__ = f"{__package__}.pickling"  # the name by which all pickles call it
Handle._new_session = Session


@brief
def evaluate(text: str, /, **values: object) -> Any:
    """The value of the last query of some statements, in a new session. Keywords give values to names in them."""
    return Session().evaluate(text, **values)


def _source(text: str) -> Source:
    if not isinstance(text, str):
        raise InputError(f"a script must be a string, not {type(text).__name__}", "run a file with `Session.load`")
    return Source(text, "<text>")


def _checked_name(name: str) -> str:
    if isinstance(name, str) and name.isidentifier():
        (statement,) = parse(Source(name, "<name>"))
        if isinstance(statement, tree.Query) and isinstance(statement.body, tree.Name):
            return name
    raise InputError(f"{name!r} is not a name")


def _check_settings(jobs: object, method: object, timeout: object) -> None:
    if jobs is not None and not (isinstance(jobs, int) and 0 < jobs <= 4096):
        raise InputError(f"jobs must be an integer from 1 to 4096, not {jobs!r}")
    if method not in METHOD_NAMES:
        raise InputError(f"method must be one of {', '.join(METHOD_NAMES)}, not {method!r}")
    if timeout is not None and not (isinstance(timeout, int | float) and timeout > 0):
        raise InputError(f"timeout must be a positive number of seconds, not {timeout!r}")
