"""The REPL: reads inputs with prompt-toolkit, and comes back to the prompt after any error or Ctrl-C."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from functools import partial

from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app
from prompt_toolkit.filters import Condition, has_focus
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.output import create_output

from ..main import version_line
from ..options import Options
from ..report import as_lps_error, report
from .conversation import Conversation
from .editing import STYLE, Colours, Names, is_unfinished


def run(options: Options) -> int:
    """Answer inputs until the user leaves."""
    conversation = Conversation(options)
    read: Callable[[], str] = _read_piped
    if sys.stdin is not None and sys.stdin.isatty():
        read = _reader(Names(conversation.driver))
        print(f"{version_line()}. Type :help for help, and Ctrl-D to leave.", file=sys.stderr)
    _attempt(conversation.run_scripts)
    while True:
        try:
            _attempt(partial(conversation.respond, read()))
        except KeyboardInterrupt:
            continue  # at the prompt it drops the input
        except EOFError:
            return 0


def _attempt(step: Callable[[], None]) -> None:
    try:
        step()
    except KeyboardInterrupt:
        print("\rinterrupted", file=sys.stderr)
    except (EOFError, BrokenPipeError):
        raise
    except Exception as error:
        report(as_lps_error(error))


def _read_piped() -> str:
    """An input for `lps -i` without a terminal."""
    if sys.stdin is None or not (text := sys.stdin.readline()):
        raise EOFError
    while is_unfinished(text) and (line := sys.stdin.readline()).strip():
        text += line
    return text


def _reader(names: Names) -> Callable[[], str]:
    session = PromptSession[str](
        [("class:prompt", "lps> ")],
        multiline=True,
        prompt_continuation=[("class:prompt", "...> ")],
        history=_history(),
        lexer=Colours(),
        completer=names,
        complete_while_typing=False,
        reserve_space_for_menu=5,
        bottom_toolbar=lambda: names.hint(get_app().current_buffer.document.text_before_cursor),
        key_bindings=_keys(),
        style=STYLE,
        output=create_output(always_prefer_tty=True),
    )
    return session.prompt


def _keys() -> KeyBindings:
    keys = KeyBindings()
    is_editing = has_focus("DEFAULT_BUFFER")

    @Condition
    def is_choosing() -> bool:
        state = get_app().current_buffer.complete_state
        return state is not None and state.current_completion is not None

    @keys.add("enter", filter=is_editing & is_choosing)
    def take_completion(event: KeyPressEvent) -> None:
        event.current_buffer.complete_state = None

    @keys.add("enter", filter=is_editing & ~is_choosing)
    def run_or_go_on(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if is_unfinished(buffer.text) and buffer.document.current_line.strip():
            buffer.newline()
        else:
            buffer.validate_and_handle()

    @keys.add("escape", "enter", filter=is_editing)
    def new_line(event: KeyPressEvent) -> None:
        event.current_buffer.newline()

    return keys


def _history() -> History:
    """Kept in the file LPS_HISTORY, or in the user's folder for state. Where that cannot be written, in memory."""
    state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    path = os.environ.get("LPS_HISTORY", os.path.join(state, "lps", "history"))
    try:
        os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
        os.close(os.open(path, os.O_RDWR | os.O_CREAT, 0o600))
    except OSError:
        return InMemoryHistory()
    return FileHistory(path)
