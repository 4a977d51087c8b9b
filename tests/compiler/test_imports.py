"""`import`, the library, and definitions replaced from outside."""

from pathlib import Path

from scripts import refusal, run

from lps import stdlib
from lps.api.driver import Driver
from lps.compiler.names import library
from lps.syntax.parser import parse
from lps.syntax.source import Source


def test_an_import_brings_definitions_without_queries(tmp_path):
    (tmp_path / "a dossier é").mkdir()
    (tmp_path / "a dossier é" / "base.lps").write_text("n = 4\n1/0\nassert false")
    (tmp_path / "a dossier é" / "top.lps").write_text('import "base.lps"\nm = n + min(N)')
    script = 'N = 9; import "a dossier é/top.lps"; import "a dossier é/base.lps"; m + n'
    assert run(script, folder=str(tmp_path)) == ["8"]
    assert run(script, Driver(overrides={"n": "10"}), str(tmp_path)) == ["20"]


def test_a_cycle_is_reported_by_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.lps").write_text('import "b.lps"')
    (tmp_path / "b.lps").write_text('import "a.lps"')
    assert "a.lps -> b.lps -> a.lps" in refusal('import "a.lps"').cause


def test_an_imported_name_is_not_defined_again(tmp_path):
    (tmp_path / "a.lps").write_text("n = 1")
    assert "already defined, at line 1 of" in refusal('import "a.lps"; n = 2', folder=str(tmp_path)).cause


def test_an_override_replaces_a_definition_or_supplies_one():
    assert run("a = 2; n = 1/0; n + m", Driver(overrides={"n": "a^3", "m": "1"})) == ["9"]


def test_an_override_of_an_unknown_name_is_refused():
    assert "`k`" in refusal("n = 1; n", Driver(overrides={"k": "2"})).cause


def test_the_library_index_sees_each_definition_whole():
    for path in Path(stdlib.__file__).parent.glob("*.lps"):
        for definition in parse(Source.from_file(str(path))):
            name = definition.name.name
            if not name.startswith("_"):
                assert library.find(name).span.text == definition.span.text, name
