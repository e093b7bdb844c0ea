"""Builds the site, serves it on this machine, and drives it: pytest -n 0 web/tests"""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import quote

import pytest
from answers import answers
from browsers import Handler, firefox, serving
from playwright.sync_api import expect, sync_playwright

WEB = Path(__file__).parent.parent
expect.set_options(timeout=90_000)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """PERMGF_SITE may name one that is already built."""
    if "PERMGF_SITE" in os.environ:
        return Path(os.environ["PERMGF_SITE"])
    folder = tmp_path_factory.mktemp("site")
    subprocess.run([sys.executable, WEB / "build.py", folder], check=True)
    return folder


@pytest.fixture(scope="module")
def server(site):
    with serving(site) as running:
        yield running


@pytest.fixture(scope="module")
def page(server):
    """One visit, which starts from a shared link and asks no other host for anything."""
    origin, asked, faults = server.origin, [], []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        opened = browser.new_context().new_page()
        opened.context.on("request", lambda request: asked.append(request.url))
        opened.on("pageerror", faults.append)
        opened.goto(f"{origin}/index.html#{quote('Av(132) & descents % 2 = 0')}")
        yield opened
        browser.close()
    assert not faults and all(url.startswith((origin, "blob:", "data:")) for url in asked)


def enter(page, text):
    page.fill("#set", text)
    page.press("#set", "Enter")


def finished(page):
    expect(page.locator("#stop")).to_be_disabled()
    return page.locator("#findings")


def downloaded(page, button):
    with page.expect_download(timeout=90_000) as waiting:
        page.click(button)
    return Path(waiting.value.path())


def test_a_shared_link(page):
    expect(page.locator("#read-as")).to_have_text("Av(132) & descents % 2 = 0")
    assert "proved" in finished(page).inner_text()


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("Av(123)", "35357670"),
        ("separable & involution", "27246"),
        ("Av(1234)", "586590"),
        ("sortable(bubble^2)", "118098"),
    ],
)
def test_a_set(page, text, term):
    enter(page, text)
    expect(page.locator("[data-part=terms]")).to_contain_text(term)
    assert finished(page).locator("math").count() and page.locator("#findings svg").count()
    expect(page.locator("#error")).to_be_hidden()


def test_back_and_a_statistic(page):
    enter(page, "Av(132)")
    finished(page)
    page.select_option("#by", "peaks")
    expect(page.locator("[data-part=distribution]")).to_contain_text("peaks")
    finished(page)
    page.go_back()
    expect(page.locator("[data-part=distribution]")).to_contain_text("descents")
    finished(page)


def test_more_terms_and_the_controls_beside_their_tables(page):
    enter(page, "Av(312)")
    expect(page.locator("[data-part=distribution] #by")).to_be_visible()
    finished(page)
    page.click("[data-part=terms] #more-terms")
    expect(page.locator("[data-part=terms]")).to_contain_text("3814986502092304")
    finished(page)
    page.select_option("#by", "zeros")
    expect(page.locator("[data-part=distribution] .warning")).to_contain_text("zeros")
    page.select_option("#by", "descents")
    expect(page.locator("[data-part=distribution]")).to_contain_text("members by descents")
    finished(page)
    assert downloaded(page, "#b-file").read_text().endswith("\n30 3814986502092304\n")


def test_an_error_points_at_its_place(page):
    enter(page, "Av(132) & evn")
    expect(page.locator("#cause")).to_contain_text("even")
    assert page.inner_text("#place mark") == "e"


def test_markup_stays_text(page):
    text = "Av(12) <img src=x onerror=\"document.title='run'\">"
    page.evaluate("text => { location.hash = text }", text)
    expect(page.locator("#place")).to_have_text(text)
    assert page.locator("img").count() == 0 and page.title() == "permgf"


def test_downloads_and_checking_a_certificate(page, tmp_path):
    enter(page, "Av(321)")
    expect(page.locator("[data-part=terms]")).to_contain_text("16796")
    finished(page)
    assert downloaded(page, "#b-file").read_text().startswith("1 1\n2 2\n3 5\n4 14\n")
    assert "Generating function" in downloaded(page, "#report").read_text(encoding="utf-8")
    certificate = downloaded(page, "#certificate")
    subprocess.run([sys.executable, "-m", "permgf_check", certificate], check=True)
    page.set_input_files("#file", certificate)
    expect(page.locator("#verdict")).to_contain_text("PROVED. Let a(n)")
    (false := tmp_path / "false.json").write_text(
        certificate.read_text().replace("3,2,1", "3,1,2", 1)
    )
    page.set_input_files("#file", false)
    expect(page.locator("#verdict")).to_contain_text("NOT PROVED")


def test_stop_keeps_what_was_found(page):
    enter(page, "Av(1324)")
    expect(page.locator("[data-part=guess]")).to_be_visible()
    page.click("#stop")
    assert "Stopped" in page.inner_text("#status") and "2762" in page.inner_text("#findings")
    enter(page, "Av(231, 312)")
    expect(page.locator("[data-part=terms]")).to_contain_text("32768")


def test_a_certificate_that_was_edited_is_checked_again(page, tmp_path):
    text = (WEB.parent / "tests/cases/released/certificate-v1-123.json").read_text()
    for content, verdict in [
        (text, "PROVED. Let"),
        (text.replace('"14"', '"15"', 1), "NOT PROVED"),
    ]:
        (path := tmp_path / "proof.json").write_text(content)
        page.set_input_files("#file", path)
        expect(page.locator("#verdict")).to_contain_text(verdict)
        assert page.input_value("#file") == ""  # so a browser reports the same choice again


def test_checking_a_certificate_leaves_the_answer_running(page):
    enter(page, "Av(1324)")
    expect(page.locator("#status")).to_contain_text("Generating function")
    expect(page.locator("#bar")).to_be_visible()
    page.set_input_files("#file", WEB.parent / "tests/cases/released/certificate-v1-132even.json")
    expect(page.locator("#verdict")).to_contain_text("avoid 132")
    expect(page.locator("#findings")).to_contain_text("Random members")
    page.evaluate("document.getElementById('stop').click()")  # if its search is still going on
    expect(page.locator("#bar")).to_be_hidden()
    expect(page.locator("#certificate")).to_be_hidden()


def test_no_certificate_is_offered_where_none_can_be_made(page):
    enter(page, "Av(132) & centrosymmetric")
    assert "proved" in finished(page).inner_text()
    expect(page.locator("#certificate")).to_be_hidden()


def test_any_statistic_in_a_link_and_why_it_has_no_function(page):
    for name, words in [("double-descents", "t counts"), ("cycles", "no count of patterns")]:
        page.evaluate("name => history.pushState(null, '', `?by=${name}#Av(132)`)", name)
        page.evaluate("dispatchEvent(new PopStateEvent('popstate'))")
        expect(page.locator("[data-part=distribution]")).to_contain_text(f"members by {name}")
        expect(page.locator("[data-part=distribution]")).to_contain_text(words)
        finished(page)
    page.select_option("#by", "descents")
    finished(page)


def test_the_mark_is_on_the_repeated_entry(page):
    enter(page, "Av(1224)")
    expect(page.locator("#cause")).to_contain_text("repeated")
    assert page.inner_html("#place") == "Av(12<mark>2</mark>4)"


def test_copied_goes_away(page):
    enter(page, "Av(231, 312)")
    expect(page.locator("[data-part=terms]")).to_contain_text("32768")
    finished(page)
    page.click("[data-part=polynomial] summary")
    (button := page.locator("[data-part=polynomial] button").first).click()
    expect(button).not_to_have_text("Copy")
    expect(button).to_have_text("Copy")


@pytest.fixture
def visitor(page):
    """A browser that has not seen the site."""
    context = page.context.browser.new_context()
    yield context.new_page(), page.url.partition("index.html")[0]
    context.close()


@pytest.mark.parametrize("name", ["asm.wasm.gz", "flint.zip.xz"])
def test_a_network_cut_during_the_first_load(visitor, monkeypatch, name):
    page, address = visitor
    with monkeypatch.context() as failing:
        failing.setattr(Handler, "cut", (name,))
        page.goto(f"{address}#Av(12)")
        expect(page.locator("#cause")).to_contain_text("could not be loaded")
    if name == "asm.wasm.gz":
        enter(page, "Av(132)")
        expect(page.locator("[data-part=terms]")).to_contain_text("16796")


def test_the_first_terms_need_no_flint(visitor, monkeypatch):
    page, address = visitor
    monkeypatch.setattr(Handler, "cut", ("flint.zip.xz",))
    page.goto(f"{address}#Av(1342)")
    expect(page.locator("[data-part=terms]")).to_contain_text("512")


def test_python_does_the_work_of_a_kernel_that_does_not_load(visitor, monkeypatch):
    page, address = visitor
    monkeypatch.setattr(Handler, "cut", ("kernel.wasm.gz",))
    page.goto(f"{address}#Av(123)")
    expect(page.locator("[data-part=polynomial]")).to_contain_text("proved")


def test_firefox_proves_a_class_that_needs_the_kernel(site):
    shown = "return document.querySelector('[data-part=polynomial]')?.textContent ?? ''"
    with serving(site) as server, firefox() as tab:
        tab.visit(f"{server.origin}/index.html#Av(1342)")
        for _ in range(1800):
            if "degree 2: proved" in tab.run(shown):
                return
            time.sleep(0.1)
        pytest.fail(tab.run("return document.body.innerText"))


def test_stop_during_the_first_load_and_a_new_build(visitor, site):
    page, address = visitor
    page.goto(f"{address}#Av(12)")
    page.click("#stop")
    page.evaluate("navigator.serviceWorker.ready.then(() => {})")  # the copy for use offline
    old = {name: (site / name).read_text() for name in ("index.html", "version.txt")}
    try:
        (site / "index.html").write_text(old["index.html"].replace("<h1>permgf", "<h1>new permgf"))
        (site / "version.txt").write_text("0" * 16)
        os.utime(site / "index.html", (time.time() + 5,) * 2)  # servers tell files apart by seconds
        page.reload()
        expect(page.locator("h1")).to_have_text("new permgf")
    finally:
        for name, text in old.items():
            (site / name).write_text(text)


def test_the_manual_fits_a_phone_and_asks_no_other_host(visitor, site):
    page, address = visitor
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.set_viewport_size({"width": 375, "height": 700})
    names = sorted(path.name for path in (site / "manual").glob("*.html"))
    assert {"tutorial.html", "worked-proof.html", "glossary.html"} < set(names)
    for name in set(names) - {"404.html", "search.html"}:
        assert page.goto(f"{address}manual/{name}").ok
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, name
    assert all(url.startswith((address, "data:")) for url in asked)


def test_offline_after_the_first_visit(page, server):
    page.evaluate("navigator.serviceWorker.ready.then(() => {})")
    server.shutdown()
    server.socket.close()
    page.reload()
    expect(page.locator("[data-part=terms]")).to_contain_text("32768")


KINDS = {
    **dict.fromkeys(["equations", "formulas", "grids"], "function"),
    "statistics": "table",
    "closures": "closure",
    "finiteness": "verdict",
    "terms": "pasted",
    "readings": "reading",
    "spellings": "reading",
}


def test_pyodide_gives_the_same_answers(site):
    """Two rows of each case file, but for that of survey files, which the page does not read."""
    questions = []
    for path in sorted((WEB.parent / "tests" / "cases").glob("*.jsonl")):
        rows = [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
        rows = [row for row in rows if path.stem != "grids" or row["catalytic"] == 0]
        for row in rows[:2] if path.stem != "files" else ():
            questions.append([KINDS.get(path.stem), row.get("set", row.get("text")), row.get("by")])
    asked = json.dumps(questions)
    command = ["node", WEB / "tests" / "answers.mjs", site, WEB / "tests" / "answers.py"]
    theirs = subprocess.run(command, input=asked, capture_output=True, text=True, check=True).stdout
    assert len(questions) > 40 and json.loads(theirs) == json.loads(answers(asked))


def test_a_kernel_without_memory_starts_anew(site, tmp_path):
    (script := tmp_path / "greedy.py").write_text(
        "from array import array\n"
        "import permgf\n"
        "from permgf.runtime import native\n"
        "def answers(_):\n"
        "    kernel = native.library()\n"
        "    count = kernel.count_new(array('i', [0, 1, 1]), 1)\n"
        "    try:\n"
        "        # A table up to an item of this name needs 2 GB.\n"
        "        kernel.count_stage(count, array('i', [1, 2**29 - 3]), 0)\n"
        "    except MemoryError:\n"
        "        kernel.count_free(count)\n"
        "        return permgf.Av(1324).with_engine('prefixes').count(17)\n"
    )
    command = ["node", WEB / "tests" / "answers.mjs", site, script]
    assert subprocess.check_output(command, input="", text=True) == "458374397312\n"
