"""`lps lsp`: the language server, on pygls, which is the extra `editor`. Each handler translates and nothing more."""

from __future__ import annotations

import os
from importlib.metadata import version
from typing import Any

from ...compiler.names import library
from ...compiler.names.definitions import Binding
from ...compiler.values import Function
from ...errors import InputError, Place
from ...syntax import tree
from ...syntax.source import Source
from ..guide.colours import pieces
from ..guide.cursor import is_in_code, open_calls, word_begun
from ..guide.topics import KEYWORDS, TOPICS
from ..options import Options
from . import symbols
from .document import Document
from .drafts import Draft

try:
    from lsprotocol import types
    from pygls.lsp.server import LanguageServer
    from pygls.protocol import LanguageServerProtocol
    from pygls.uris import from_fs_path, to_fs_path
except ImportError:
    raise InputError("the language server needs pygls", "pip install 'lps-lang[editor]'") from None

_COLOURS = {kind: kind for kind in ("comment", "keyword", "number", "operator", "string")} | {"library": "function"}


class Protocol(LanguageServerProtocol):
    """Refuses the requests that come after `shutdown`, which pygls would leave without an answer."""

    @property
    def is_shut_down(self) -> bool:
        """Whether the editor has sent `shutdown`."""
        return self._shutdown

    def handle_message(self, message: Any) -> None:
        if self.is_shut_down and hasattr(message, "id") and hasattr(message, "method"):
            refusal = types.ResponseError(types.ErrorCodes.InvalidRequest, "the server has been shut down")
            self._send_response(message.id, error=refusal)
        else:
            super().handle_message(message)


class Server(LanguageServer):
    """Holds a draft of each open file, and converts between our columns and the editor's."""

    protocol: Protocol

    def __init__(self) -> None:
        super().__init__("lps", version("lps-lang"), types.TextDocumentSyncKind.Full, protocol_cls=Protocol)
        self.options = Options()
        self.drafts: dict[str, Draft] = {}

    def start_draft(self, uri: str) -> None:
        """Begin anew with a file as it stands now."""
        text = self.workspace.get_text_document(uri)
        number = text.version

        def publish(draft: Draft) -> None:
            severities = {True: types.DiagnosticSeverity.Error, False: types.DiagnosticSeverity.Warning}
            diagnostics = [
                types.Diagnostic(self.range_of(found.place), found.message, severities[found.is_error], source="lps")
                for found in draft.findings
            ]
            self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, diagnostics, number))

        def refresh() -> None:
            self.workspace_inlay_hint_refresh(None)

        offers = self.client_capabilities.workspace
        can_refresh = offers and offers.inlay_hint and offers.inlay_hint.refresh_support
        self.drop_draft(uri)
        path = to_fs_path(uri) or "<script>"
        self.drafts[uri] = Draft(text.source, path, self.options, publish, refresh if can_refresh else None)

    def drop_draft(self, uri: str) -> None:
        """Stop the work on a file."""
        if draft := self.drafts.pop(uri, None):
            draft.discard()

    def cursor(self, uri: str, position: types.Position) -> tuple[Document, int, int]:
        """The document, the line from 1 and the column from 0. A position beyond an end is taken for that end."""
        document = self.drafts[uri].document if uri in self.drafts else Document("", "<script>")
        line = min(position.line + 1, len(document.lines))
        text, units = document.lines[line - 1], 0
        for column, character in enumerate(text):
            units += self.workspace.position_codec.client_num_units(character)
            if units > position.character and line > position.line:
                return document, line, column
        return document, line, len(text)

    def range_of(self, place: Place) -> types.Range:
        """A place in the units of the editor."""
        units = self.workspace.position_codec.client_num_units
        ends = (place.column - 1, place.column - 1 + place.width)
        return types.Range(*(types.Position(place.line - 1, units(place.text[:end])) for end in ends))


server = Server()


def run(options: Options) -> int:
    """Serve one editor on standard input and output. The status is 1 if it leaves without `shutdown`."""
    server.options = options
    server.start_io()
    return 0 if server.protocol.is_shut_down else 1


def _markup(text: str) -> types.MarkupContent:
    return types.MarkupContent(types.MarkupKind.Markdown, text)


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def did_open(params: types.DidOpenTextDocumentParams) -> None:
    server.start_draft(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def did_change(params: types.DidChangeTextDocumentParams) -> None:
    server.start_draft(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
def did_save(params: types.DidSaveTextDocumentParams) -> None:
    """The other open files may import this one."""
    for uri in [uri for uri in server.drafts if uri != params.text_document.uri]:
        if any(isinstance(statement, tree.Import) for statement in server.drafts[uri].document.statements):
            server.start_draft(uri)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def did_close(params: types.DidCloseTextDocumentParams) -> None:
    server.drop_draft(params.text_document.uri)
    server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(params.text_document.uri, []))


@server.feature(types.TEXT_DOCUMENT_HOVER)
def hover(params: types.HoverParams) -> types.Hover | None:
    text = symbols.help_at(*server.cursor(params.text_document.uri, params.position))
    return types.Hover(_markup(text)) if text else None


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
def definition(params: types.DefinitionParams) -> types.Location | None:
    document, line, column = server.cursor(uri := params.text_document.uri, params.position)
    if (place := symbols.definition_at(document, line, column)) is None:
        return None
    other = None if place.file == document.path else from_fs_path(os.path.abspath(place.file))
    return types.Location(other or uri, server.range_of(place))


@server.feature(types.TEXT_DOCUMENT_COMPLETION)
def completion(params: types.CompletionParams) -> types.CompletionList:
    document, line, column = server.cursor(params.text_document.uri, params.position)
    if not is_in_code(before := document.lines[line - 1][:column]):
        return types.CompletionList(False, [])
    own = symbols.in_scope(document, line, column)
    names = [name for name in dict.fromkeys([*own, *KEYWORDS, *library.names()]) if name.startswith(word_begun(before))]
    return types.CompletionList(False, [_item(name, own.get(name) or library.find(name)) for name in names])


def _item(name: str, meaning: symbols.Meaning | None) -> types.CompletionItem:
    kinds = types.CompletionItemKind
    if meaning is None:
        return types.CompletionItem(name, kind=kinds.Keyword, detail=TOPICS[name].heading)
    if not isinstance(meaning, Binding):
        return types.CompletionItem(name, kind=kinds.Variable)
    entry, kind = library.entry(meaning), kinds.Function if isinstance(meaning.value, Function) else kinds.Constant
    doc = _markup(symbols.markdown(entry.doc))
    return types.CompletionItem(name, kind=kind, detail=entry.signature, documentation=doc)


@server.feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpOptions(trigger_characters=["(", ","]))
def signature_help(params: types.SignatureHelpParams) -> types.SignatureHelp | None:
    document, line, column = server.cursor(params.text_document.uri, params.position)
    for call in open_calls("\n".join([*document.lines[: line - 1], document.lines[line - 1][:column]])):
        meaning = symbols.meaning_of(document, call.name, line, column)
        if isinstance(meaning, Binding) and isinstance(meaning.value, Function):
            entry, parameters = library.entry(meaning), []
            units, start = server.workspace.position_codec.client_num_units, entry.signature.index("(") + 1
            for written in entry.signature[start:-1].split(", "):
                ends = (units(entry.signature[:start]), units(entry.signature[: start + len(written)]))
                parameters.append(types.ParameterInformation(ends))
                start += len(written) + len(", ")
            signature = types.SignatureInformation(entry.signature, _markup(symbols.markdown(entry.doc)), parameters)
            return types.SignatureHelp([signature], 0, min(call.finished, len(parameters) - 1))
    return None


@server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, types.SemanticTokensLegend(list(_COLOURS.values()), []))
def semantic_tokens(params: types.SemanticTokensParams) -> types.SemanticTokens:
    """The colours, for editors without a TextMate grammar. Each token is placed relative to the one before."""
    text = Source(server.workspace.get_text_document(params.text_document.uri).source).text
    data, lines, gap = list[int](), 0, 0
    for kind, piece in pieces(text):
        width = server.workspace.position_codec.client_num_units(piece)
        if kind in _COLOURS:
            data += [lines, gap, width, list(_COLOURS).index(kind), 0]
            lines, gap = 0, 0
        lines, gap = (lines + 1, 0) if piece == "\n" else (lines, gap + width)
    return types.SemanticTokens(data)


@server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
async def inlay_hints(params: types.InlayHintParams) -> list[types.InlayHint]:
    """The value of each query, at the end of its last line."""
    if (draft := server.drafts.get(params.text_document.uri)) is None:
        return []
    hints, units = [], server.workspace.position_codec.client_num_units
    for line, value in await draft.values():
        if params.range.start.line < line <= params.range.end.line + 1:
            end = types.Position(line - 1, units(draft.document.lines[line - 1]))
            hints.append(types.InlayHint(end, value, padding_left=True))
    return hints
