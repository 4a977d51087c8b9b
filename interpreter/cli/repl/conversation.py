"""What the REPL does with each input: statements, and the commands that start with a colon."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from ...api.driver import Driver, Outcome
from ...api.explanation import Explainer, duration
from ...errors import InputError, LpsError
from ...syntax import tree
from ...syntax.parser import parse
from ...syntax.source import Source
from ..guide.manual import COMMANDS, help_text
from ..options import Options, sources
from ..plot import draw
from ..progress import Screen
from ..report import warn
from ..run import computing, new_driver
from ..terminal import is_ascii_only
from ..writing import write_atomically
from .transcript import Transcript

_COMMAND = re.compile(r"\s*:(\w*)\s*(.*?)\s*", re.DOTALL)
_QUESTION = re.compile(r"\s*(?:\?+\s*(.*?)|(\w+)\?+)\s*")
_CALL_FOR_HELP = re.compile(r"\s*help(?:\s*\((\S*)\)|\s+(\w+))?\s*")
_OUTPUT = re.compile(r"""(.*?)(?:^|\s)-o\s+("[^"]*"|'[^']*'|\S+\.\w+)""", re.DOTALL)


def split_command(text: str) -> tuple[str | None, str]:
    """The name of the command, which may be cut short, and what follows it; or None and the text."""
    if asked := _QUESTION.fullmatch(text):
        return "help", asked[1] or asked[2] or ""
    if not (found := _COMMAND.fullmatch(text)):
        return None, text
    fitting = [name for name in COMMANDS if found[1] and name.startswith(found[1])]
    return fitting[0] if fitting else found[1], found[2]


class Conversation:
    """One driver for all inputs, so that whatever was computed stays known."""

    def __init__(self, options: Options) -> None:
        self.driver = new_driver(replace(options, overrides={}), may_redefine=True)
        self._options = options
        self._transcript = Transcript()
        self._last: Outcome | None = None
        self._saved: set[str] = set()
        self._inputs = 0
        if not options.files and not options.expressions:
            for name in options.overrides:
                self._override(name)

    def run_scripts(self) -> None:
        """Run the file and the texts of the command line as if they were typed, with -D in place of a definition."""
        if not self._options.files and not self._options.expressions:
            return
        with computing(self._options) as screen:
            with self.driver.active():
                statements = [statement for source in sources(self._options) for statement in parse(source)]
            defined = [s.name.name if isinstance(s, tree.Definition) else None for s in statements]
            for name in self._options.overrides:
                if name not in defined:
                    self._override(name)
            for statement, own in zip(statements, defined, strict=True):
                if own in self._options.overrides:
                    self._override(own)
                else:
                    for _, text in self._answers_to(statement):
                        screen.print(text)

    def _override(self, name: str) -> None:
        self._run(Source(f"{name} = {self._options.overrides[name]}", f"-D {name}"), Screen())

    def respond(self, text: str) -> None:
        """Carry out one input. Raises EOFError to leave."""
        self._inputs += 1
        command, rest = split_command(text)
        if command in ("quit", "exit") or (
            rest.strip() in ("quit", "exit", "quit()", "exit()") and self._is_free(rest)
        ):
            raise EOFError
        if command is None and (asked := _CALL_FOR_HELP.fullmatch(rest)) and self._is_free("help"):
            command, rest = "help", asked[1] or asked[2] or ""
        if command is not None and command not in COMMANDS:
            raise InputError(f"`:{command}` is not a command", "the commands are :" + ", :".join(COMMANDS))
        if command in ("load", "save", "time") and not rest:
            raise InputError(f"`:{command}` needs an argument", f"write `:{command} {COMMANDS[command][0]}`")
        with computing(self._options) as screen:
            if command is None:
                self._run(self._source(rest), screen)
            else:
                carry_out: Callable[[str, Screen], None] = getattr(self, f"_{command}")
                carry_out(rest, screen)

    def _is_free(self, word: str) -> bool:
        return word.strip() not in self.driver.bindings

    def _source(self, text: str) -> Source:
        return Source(text, f"<input {self._inputs}>")

    def _answers(self, source: Source) -> Iterator[tuple[Outcome, str]]:
        """Run the statements one by one, so that each sees the `_` of the query before it."""
        with self.driver.active():
            statements = parse(source)
        for statement in statements:
            yield from self._answers_to(statement)

    def _answers_to(self, statement: tree.Statement) -> Iterator[tuple[Outcome, str]]:
        before = dict(self.driver.bindings) if isinstance(statement, tree.Import) else {}
        outcomes = list(self.driver.run(statement.span.source, only=statement))
        bindings = self.driver.bindings
        if isinstance(statement, tree.Import):
            self._transcript.add_import(statement, {n for n in bindings if bindings[n] is not before.get(n)})
        elif isinstance(statement, tree.Definition):
            self._transcript.add(statement, bindings[statement.name.name])
        elif isinstance(statement, tree.Assertion):
            self._transcript.add(statement)
        for outcome in outcomes:
            text = self.driver.shown(outcome)
            self.driver.define("_", outcome.value)
            self._transcript.add(statement, self.driver.bindings["_"], text.replace("\n", "; "))
            self._last = outcome
            yield outcome, text

    def _run(self, source: Source, screen: Screen) -> None:
        for _, text in self._answers(source):
            screen.print(text)

    def _last_query(self, command: str) -> Outcome:
        if self._last is None:
            raise InputError("there has been no query yet", f"write `:{command} {COMMANDS[command][0]}`")
        return self._last

    def _help(self, topic: str, screen: Screen) -> None:
        screen.print(help_text(self.driver, topic))

    def _load(self, path: str, screen: Screen) -> None:
        self._run(Source.from_file(_path(path)), screen)

    def _save(self, written: str, screen: Screen) -> None:
        path = _path(written)
        if os.path.exists(path) and os.path.realpath(path) not in self._saved:
            raise InputError(f"{path} exists already", "choose another name, or delete the file first")
        folder = os.path.dirname(path)
        script = self._transcript.script(folder)
        write_atomically(path, script.encode(errors="replace"))
        self._saved.add(os.path.realpath(path))
        screen.print(f"saved {path}")
        try:
            Driver().take_definitions(Source(script, path, folder))
        except LpsError as error:
            warn(f"{path} needs mending before it runs: {error.cause}")

    def _explain(self, text: str, screen: Screen) -> None:
        explainer = Explainer(self.driver, is_ascii_only())
        outcomes = (outcome for outcome, _ in self._answers(self._source(text)))
        for outcome in outcomes if text else [self._last_query("explain")]:
            screen.print(explainer.tree(outcome))

    def _time(self, text: str, screen: Screen) -> None:
        for outcome, value in self._answers(self._source(text)):
            screen.print(f"{value}\ntime: {duration(outcome.seconds)}")

    def _plot(self, text: str, screen: Screen) -> None:
        found = _OUTPUT.fullmatch(text)
        text, path = (found[1], _path(found[2])) if found else (text, None)
        source = self._source(text)
        with self.driver.active():
            statements = parse(source)
        if any(not isinstance(statement, tree.Query) for statement in statements):
            raise InputError("`:plot` takes a set or a formula", "define it first, then write `:plot S`")
        for outcome in self.driver.run(source) if statements else [self._last_query("plot")]:
            draw(self.driver, outcome, path, screen)
        if path is not None:
            screen.print(f"saved {path}")


def _path(written: str) -> str:
    is_quoted = len(written) > 1 and written[0] == written[-1] and written[0] in "\"'"
    return os.path.expanduser(written[1:-1] if is_quoted else written)
