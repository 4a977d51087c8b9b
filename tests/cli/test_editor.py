"""The language server, through a real client over standard input and output."""

import asyncio
import json
import random
import subprocess
import sys
from pathlib import Path

import pytest
from lsprotocol import types
from pygls.lsp.client import LanguageClient

from lps.cli.editor import symbols
from lps.cli.editor.document import Document

WHOLE = types.Range(types.Position(0, 0), types.Position(1000, 0))
ENDLESS = "f(n) = sum([k + n for k in 1..10^5]); sum([f(n) for n in 1..10^5])"


class Editor:
    """One open file. Lines and columns count from 0, and columns in UTF-16 units."""

    def __init__(self, path):
        self.client, self.file = LanguageClient("test", "1"), types.TextDocumentIdentifier(path.as_uri())
        self.published, self.version = asyncio.Queue(), 0
        self.refreshes = asyncio.Queue()
        self.client.feature(types.WORKSPACE_INLAY_HINT_REFRESH)(lambda params: self.refreshes.put_nowait(params))
        self.client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: self.published.put_nowait(params))

    async def start(self, *options):
        workspace = types.WorkspaceClientCapabilities(
            inlay_hint=types.InlayHintWorkspaceClientCapabilities(bool(options))
        )
        await self.client.start_io(sys.executable, "-m", "lps", "lsp", "--stdio", *options)
        await self.client.initialize_async(types.InitializeParams(types.ClientCapabilities(workspace)))
        self.client.initialized(types.InitializedParams())
        item = types.TextDocumentItem(self.file.uri, "lps", 0, "")
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def type(self, text):
        self.version += 1
        file = types.VersionedTextDocumentIdentifier(self.version, self.file.uri)
        change = types.TextDocumentContentChangeWholeDocument(text)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(file, [change]))

    async def diagnostics(self, number):
        while (latest := await self.published.get()).version != self.version or len(latest.diagnostics) < number:
            pass
        return [(d.range.start.line, d.range.start.character, d.severity.name, d.message) for d in latest.diagnostics]

    async def ask(self, request, line, column):
        method = getattr(self.client, f"text_document_{request}_async")
        kind = getattr(types, request.title().replace("_", "") + "Params")
        return await method(kind(text_document=self.file, position=types.Position(line, column)))

    async def values(self):
        hints = await self.client.text_document_inlay_hint_async(types.InlayHintParams(self.file, WHOLE))
        return [(hint.position.line, hint.position.character, hint.label) for hint in hints]


def edit(path, scene, *options):
    async def play():
        editor = Editor(path)
        await editor.start(*options)
        try:
            await asyncio.wait_for(scene(editor), 200)
        finally:
            await editor.client.shutdown_async(None)
            editor.client.exit(None)
            await editor.client.stop()

    asyncio.run(play())


def test_a_script_is_typed(tmp_path):
    (tmp_path / "base.lps").write_text("\n# The coins.\ncoins = [6, 9, 20]\n")

    async def scene(editor):
        editor.type('import "base.lps"\r\n𝑥 = 1; é = cont(𝑥)\r\nS = semigroup(coins, \r\ncount(S) + 1/0\r\n2 ** 3\r\n')
        found = sorted(await editor.diagnostics(3))
        assert [entry[:3] for entry in found] == [(1, 12, "Error"), (2, 13, "Error"), (4, 3, "Error")]
        assert "did you mean `count`" in found[0][3] and "never closed" in found[1][3]
        assert "The coins." in (await editor.ask("hover", 2, 15)).contents.value
        assert "number of points" in (await editor.ask("hover", 3, 5)).contents.value
        assert await editor.ask("hover", 99, 99) is None
        assert (await editor.ask("signature_help", 2, 21)).signatures[0].label == "semigroup(generators...)"
        assert {"coins", "cone", "count"} <= {item.label for item in (await editor.ask("completion", 2, 16)).items}
        imported, own, written = [await editor.ask("definition", *at) for at in ((2, 15), (1, 17), (3, 6))]
        assert (imported.uri, imported.range.start.line) == ((tmp_path / "base.lps").as_uri(), 2)
        assert (own.uri, str(own.range), str(written.range)) == (editor.file.uri, "1:0-1:2", "2:0-2:1")
        assert await editor.values() == []  # no value rests on a broken definition

        editor.type(
            "𝑥 = 1; 𝑥 +\n 1\nT = { A in (0..1)^(2, 2) : A[1] == 0 }\ncount(T)\n1/0\nu = 2/0\n3/0  #=> error: zero"
        )
        colours = await editor.client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(editor.file))
        assert [tuple(colours.data[at : at + 3]) for at in range(0, 20, 5)] == [
            (0, 3, 1),
            (0, 2, 1),
            (0, 6, 1),
            (1, 1, 1),
        ]
        assert await editor.values() == [(1, 2, "=> 2"), (3, 8, "=> 8")]
        found = await editor.diagnostics(3)
        assert [entry[:3] for entry in found] == [(2, 27, "Warning"), (4, 0, "Error"), (5, 4, "Warning")]

    edit(tmp_path / "a b é.lps", scene)


def test_a_slow_query_holds_up_nothing(tmp_path):
    async def scene(editor):
        editor.type(f"{ENDLESS}\n1 + 1")
        values = asyncio.ensure_future(editor.values())
        await editor.diagnostics(0)
        assert await editor.ask("hover", 0, 8)
        seen = [await values]
        while len(seen[-1]) < 2:
            await editor.refreshes.get()
            seen.append(await editor.values())
        assert seen[-2:] == [[(1, 5, "=> 2")], [(0, len(ENDLESS), "no value in 2 s"), (1, 5, "=> 2")]]
        editor.type(ENDLESS)
        values = asyncio.ensure_future(editor.values())
        await editor.diagnostics(0)
        editor.type("3")
        assert await values == []
        while not (latest := await editor.values()):
            await editor.refreshes.get()
        assert latest == [(0, 1, "=> 3")]

    edit(tmp_path / "a.lps", scene, "--timeout", "2")


@pytest.mark.parametrize(("methods", "status"), [(["shutdown", "textDocument/hover"], 0), ([], 1)])
def test_the_end_of_a_conversation(methods, status):
    place = {"textDocument": {"uri": "file:///a.lps"}, "position": {"line": 0, "character": 0}}
    given = {"initialize": {"capabilities": {}}, "textDocument/hover": place}
    messages = [{"id": k, "method": name, "params": given.get(name)} for k, name in enumerate(["initialize", *methods])]
    bodies = [json.dumps({"jsonrpc": "2.0", **message}) for message in [*messages, {"method": "exit"}]]
    text = "".join(f"Content-Length: {len(body)}\r\n\r\n{body}" for body in bodies)
    run = subprocess.run([sys.executable, "-m", "lps", "lsp"], input=text.encode(), capture_output=True, timeout=100)
    assert run.returncode == status
    assert (b'"code": -32600' in run.stdout) == bool(methods)


def test_many_broken_lines_do_not_parse_the_rest_again(monkeypatch):
    parsed, parse = [], Document._parse
    monkeypatch.setattr(
        Document, "_parse", lambda self, lines: parsed.extend(filter(None, lines)) or parse(self, lines)
    )
    document = Document("".join(f"a{k} = {k}\n" for k in range(300)) + "b = 1 +* 2\n" * 19, "a.lps")
    assert {301, 319} <= {finding.place.line for finding in document.findings} and len(document.sound) == 300
    assert len(parsed) < 5 * 319


def test_a_name_leads_to_its_own_binder():
    line = "x = 1; f(x) = [x for x in x..3 if { x : x > 0 } == N]; x + genus(2, 3)"
    document = Document(line, "a.lps")
    columns = [column for column, letter in enumerate(line) if letter == "x"]
    targets = [columns.index(symbols.definition_at(document, 1, column).column - 1) for column in columns]
    assert targets == [0, 1, 3, 3, 1, 5, 5, 0]
    place = symbols.definition_at(document, 1, line.index("genus"))
    assert Path(place.file).read_text("utf-8").split("\n")[place.line - 1].startswith("genus(")


def test_any_half_typed_text_can_be_read(trials):
    whole = (Path(__file__).parents[2] / "examples/coins.lps").read_text("utf-8")
    for seed in trials(40):
        draw, text = random.Random(seed), whole
        for _ in range(4):
            at = draw.randrange(len(text))
            text = (
                text[:at] + draw.choice(["", "\n", "(", '"', "\nif ", "=", "\n ", "𝑥"]) + text[at + draw.randrange(9) :]
            )
        document = Document(text, "a.lps")
        assert all(1 <= finding.place.line <= len(document.lines) for finding in document.findings)
        assert document.findings or len(document.sound) == len(document.statements)
        for line, written in enumerate(document.lines, 1):
            for look in (symbols.help_at, symbols.definition_at):
                look(document, line, draw.randint(0, len(written)))
