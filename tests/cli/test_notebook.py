"""A notebook, run by a real kernel."""

import nbformat
from nbclient import NotebookClient


def test_the_magics_show_values_latex_and_pictures(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    cells = [
        "%load_ext lps\ncoins = [3, 5]",
        "%%lps coins\nS = semigroup(coins)\ncount(N \\ S) > 3\n7/2\ngf(S)\nN \\ S\nS",
        "%%lps\n1\ncount({x : x < y})",
        "%%lps\n1\n1/0",
        "n = %lps count({ coins for coins in 1..4 })\nn + lps_session['S'].nth(2)",
        "%reset -f\n%lps 2 + 3",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    NotebookClient(notebook, timeout=120, allow_errors=True, resources={"metadata": {"path": tmp_path}}).execute()
    loading, shown, misnamed, failed, mixed, after_reset = (cell.outputs for cell in notebook.cells)

    truth, fraction, series, gaps, semigroup = (output.data for output in shown if output.output_type != "stream")
    assert loading == [] and truth == {"text/plain": "true"}
    assert fraction["text/latex"] == "$\\dfrac{7}{2}$" and "x^{15}" in series["text/latex"]
    assert gaps["text/latex"] == "$\\{1, 2, 4, 7\\}$"
    assert semigroup["image/png"].startswith("iVBOR") and "text/latex" not in semigroup
    assert misnamed[0].traceback[0] == "<text>:2:16: error: unknown name: `y` is not defined"
    assert [output.output_type for output in failed] == ["display_data", "error"]
    assert mixed[0].data["text/plain"] == "7"
    assert after_reset[0].data["text/plain"] == "5"
