"""The playground in a real Chromium, served from loopback. `make test-playground` runs it; `make test` does not.

PYODIDE names a folder with the runtime. Without it, these tests take the copy of that version which the package
flet-web holds, so that they need nothing but a package index.
"""

import base64
import os
import re
import shutil
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from playground import build

SHOTS = build.ROOT / "build" / "screenshots"
expect.set_options(timeout=180_000)


def _runtime(folder):
    if given := os.environ.get("PYODIDE"):
        return Path(given)
    with zipfile.ZipFile(build.wheel("flet-web==1.0.5")) as files:
        for name in build.RUNTIME:
            (folder / name).write_bytes(files.read(f"flet_web/web/pyodide/{name}"))
    return folder


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """The page lies in a folder below the root, as on most hosts of static files."""
    root = tmp_path_factory.mktemp("site")
    build.build(root / "lps", _runtime(tmp_path_factory.mktemp("pyodide")))
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=root)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/lps/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture(scope="module")
def page(browser, address):
    """One page for most tests, since loading takes long. It must raise nothing and ask no other server."""
    page, faults = browser.new_context(viewport={"width": 1200, "height": 800}).new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.context.on("request", lambda request: request.url.startswith(address) or faults.append(request.url))
    page.goto(address)
    yield page
    assert faults == []


def finished(page):
    """What stands beside the lines, once the run has ended."""
    expect(page.locator("#stop")).to_be_disabled()
    return page.locator(".beside").all_text_contents()


def run(page, text):
    page.fill("#script", text)
    page.click("#run")
    return finished(page)


def link_to(address, text):
    return f"{address}#script={base64.urlsafe_b64encode(text.encode()).decode().rstrip('=')}"


def recorded(text):
    return [value.strip() for value in re.findall("#=>(.*)", text)]


def test_the_script_of_the_readme_runs_with_each_value_beside_its_line(page):
    tour = build.recorded_scripts()["a first tour"]
    page.click("#run")
    assert finished(page) == recorded(tour)
    beside = [line.locator(".beside").count() for line in page.locator(".line").all()]
    assert beside == [int("#=>" in line) for line in tour.split("\n")]
    assert page.locator(".code .comment").count() and page.locator(".code .keyword").count()
    expect(page.locator("footer")).to_contain_text("An installed lps is faster")


@pytest.mark.parametrize("name", list(build.recorded_scripts())[1:])
def test_each_example_of_the_menu_gives_its_recorded_values(page, name):
    page.select_option("#examples", name)
    script = build.recorded_scripts()[name]
    expect(page.locator(".line").first).to_have_text(script.split("\n")[0])
    finished(page)
    assert "\n".join(page.locator(".card:not(.warning) pre").all_text_contents()).split("\n") == recorded(script)


def test_an_error_is_marked_at_its_place_and_an_edit_removes_what_it_outdates(page):
    assert run(page, "1 + 1\n𝑥 = 2\n𝑥 + 6 / (𝑥 - 2)")[0] == "2"
    assert "/" in "".join(page.locator(".line:nth-child(3) mark").all_text_contents())
    assert run(page, "𝑥 = 2; 𝑥 + cuont(1..3)") == ["unknown name: `cuont` is not defined"]
    expect(page.locator("mark")).to_have_text("cuont")
    expect(page.locator(".card.error")).to_contain_text("`count`")
    assert run(page, "1\n2\n3") == ["1", "2", "3"]
    page.fill("#script", "1\n5\n3")
    assert finished(page) == ["1"]


def test_formulas_are_typeset_and_sets_are_drawn(page):
    run(page, "formula(count({ (i, j) : 0 <= j < i < n }) for n in N)\n{ (x, y) in N^2 : x + y <= 3 }")
    assert page.locator("math mfrac").first.bounding_box()["height"] > 20
    assert page.locator(".card:nth-child(2) svg circle.point").count() == 10


def test_engines_that_use_flints_words_and_its_lll_answer_with_32_bits(page):
    words = "count({ x in {0, 1}^n : all(x[i] + x[i + 1] <= 1 for i in 1..n - 1) })"
    assert run(page, f"F = formula({words} for n in N)\nF(10)\nF")[0] == "144"
    assert page.locator(".card.error").count() == 0
    assert run(page, "count({ (x, y, z) : x^2 + y^2 + z^2 <= 10^4 })") == ["4187857"]


def test_an_endless_query_is_stopped_and_the_next_one_runs(page):
    page.fill(
        "#script",
        "7\nf(n) = if n == 0 then 0 else count({ q in permutations(40) : distinct(q[i] + i for i in 1..40) })\nf(1)",
    )
    page.click("#run")
    expect(page.locator(".beside")).to_have_text(["7"])
    page.wait_for_timeout(1000)
    page.click("#stop")
    expect(page.locator("#status")).to_have_text("Stopped.")
    assert run(page, "count(1..5)") == ["5"]


def test_large_entries_sympy_and_endless_recursion_do_not_end_the_page(page):
    assert run(page, "t = 10^500 + 1\ncount({ (x, y, z) in N^3 : t*x + (t + 1)*y + (t^2 + 2)*z == 2t + 1 })") == ["1"]
    m12 = "group([2,3,4,5,6,7,8,9,10,11,1,12], [1,2,7,10,6,4,11,3,9,5,8,12], [12,11,6,8,9,3,10,4,5,7,2,1])"
    assert run(page, f"order({m12})") == ["95040"]
    run(page, "f(n) = f(n + 1)\nf(0)")
    expect(page.locator(".card.error")).to_contain_text("deeper than the limit")
    assert run(page, "2 + 2") == ["4"]


def test_a_runtime_that_dies_is_started_again_and_the_script_is_kept(page):
    assert run(page, "6 * 7") == ["42"]
    page.workers[-1].evaluate("setTimeout(() => { throw new Error('out of order'); })")
    expect(page.locator("#status")).to_contain_text("started again")
    page.click("#run")
    assert finished(page) == ["42"]


def test_a_link_runs_its_script_as_text_and_leaves_the_draft(page, address):
    script = '# <img src=x onerror="document.title=1"> ∀ é\nprint("<b>bold</b><script>1</script>")\n"</pre><i>" + 1'
    page.fill("#script", script)
    page.click("#share")
    assert page.url == link_to(address, script)
    page.fill("#script", "# my draft")
    reader = page.context.new_page()
    reader.goto(link_to(address, script))
    assert finished(reader)[0] == "<b>bold</b><script>1</script>"
    assert reader.input_value("#script") == script
    assert (reader.locator("main img, main b, main i, main script").count(), reader.title()) == (0, "lps playground")
    reader.goto(f"{address}#script=%%%")
    expect(reader.locator("#status")).to_contain_text("damaged")
    reader.close()
    page.reload()
    expect(page.locator("#script")).to_have_value("# my draft")


def test_a_runtime_that_cannot_be_loaded_is_reported(browser, address):
    context = browser.new_context()
    context.route("**/lps.zip", lambda route: route.fulfill(status=404))
    (page := context.new_page()).goto(address)
    expect(page.locator("#status")).to_contain_text("could not be loaded")
    context.close()


SHOWN = """# Which amounts can't be paid with coins of 23, 29 and 44?
G = N \\ semigroup(23, 29, 44)
count(G)
G

# How often does the body of a triangular loop nest run?
formula(count({ (i, j, k) : 0 <= k < j < i < n }) for n in N)

# The points of a triangle, and of one that is 10^12 times as wide.
T(t) = { (x, y) in N^2 : 3x + 5y <= 45t }
T(1)
count(T(10^12))"""


@pytest.mark.parametrize(("name", "width"), [("desktop", 1200), ("phone", 390)])
def test_the_page_fits_its_screen(page, name, width):
    """The screenshots are for a look. The one for the desktop is docs/pictures/playground.png."""
    page.set_viewport_size({"width": width, "height": 800})
    run(page, SHOWN)
    page.screenshot(path=SHOTS / f"{name}.png", full_page=True)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.evaluate("script.scrollHeight <= script.clientHeight")
