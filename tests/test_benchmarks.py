"""The benchmark's own logic, with stand-ins for the peers. Nothing here is timed."""

import os
import pkgutil
from importlib import import_module

from benchmarks import folder, report, rivals, suites
from benchmarks.__main__ import main
from benchmarks.chart import draw
from benchmarks.measure import Bench
from benchmarks.model import Instance, Measurement, Result, Rival
from lps.api.driver import Driver
from lps.syntax.source import Source


def stand_in(**modes):
    commands = {mode: ["sh", "-c", script] for mode, script in modes.items()}
    return Rival("LattE", commands, {"problem": "4"}, ("stdout",), rivals.first_match(r"(\d+)"))


def test_the_best_mode_counts_and_a_disagreement_is_a_fault():
    bench = Bench(os.defpath, timeout=2, _start_ups={"LattE": 0.0})
    peer = stand_in(broken="exit 1", silent="true", good="cat problem", slow="sleep 60")
    result = bench.result(Instance("simplex", "count(simplex(3))", [peer], timeout=20))
    assert (result.rivals["LattE"].mode, result.ours.answer, result.faults()) == ("good", "4", [])
    assert result.ours.megabytes > result.rivals["LattE"].megabytes > 0
    assert Result(result.instance, result.ours, {"LattE": Measurement("done", 1, 1, "5")}).faults()
    assert Result(Instance("", "", expected="5"), result.ours, {}).faults()


def test_losses_and_time_outs_are_shown(tmp_path):
    instance, ours = Instance("a $ b", "", [stand_in()]), Measurement("done", 2, 30)
    lost, won = (Result(instance, ours, {"LattE": Measurement(*run)}) for run in (("done", 1, 9), ("timeout", 8, 9)))
    assert ">8 s, 9 MB, >4x" in next(report.Table([instance]).rows(won))
    assert list(report.comparisons([lost, won]))[1] == "LattE is faster on: a $ b (1 s against 2 s)."
    draw([lost, won], str(tmp_path / "chart.svg"))
    assert "a $ b" in (tmp_path / "chart.svg").read_text()


def test_a_folder_is_counted(tmp_path, capsys):
    (tmp_path / "a.latte").write_text("2 2\n0 1\n9 -1\n")
    (tmp_path / "cone.in").write_text("amb_space 2\ncone 2\n2 1\n1 3\n")
    assert [instance.name for instance in folder.instances(tmp_path)] == ["a.latte"]
    assert main(["--alone", "--folder", str(tmp_path), "--only", "a."]) == 0
    assert "| a.latte" in capsys.readouterr().out


def test_the_short_scripts_of_every_suite_pass_the_name_check():
    for module in pkgutil.iter_modules(suites.__path__):
        instances = list(import_module(f"{suites.__name__}.{module.name}").instances())
        assert instances
        for instance in instances:
            if len(instance.script) < 5000:
                Driver().take_definitions(Source(instance.script))
