"""The HTML report, in a real browser."""

import csv
import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

from helpers import run_records, toy_pairs, write_pairs
from spellbench.cli.main import main

SCRIPT = "😀 </script><script>document.title='run'</script><img src=x onerror=alert(1)> The divr maps the calm coast."
ARABIC = "UN ذهب الولد إلى المدرصة في الصباح"
NAMES = ["=1+1", "<b>bold</b>"]


@pytest.fixture(scope="module")
def run(tmp_path_factory, toy_file):
    folder = tmp_path_factory.mktemp("report")
    write_pairs(folder / "set" / "train.tsv", toy_pairs(["realword", "nonword"]))
    odd = [(SCRIPT, SCRIPT.replace("divr", "diver")), (ARABIC, ARABIC.replace("المدرصة", "المدرسة"))]
    # False alarms: two in a clean sentence, and one in a sentence that has an error too.
    odd += [("The bakr slices the warm breadd.",) * 2, ("The bakr slices a cake cake.", "The bakr slices a cake.")]
    write_pairs(folder / "set" / "test.tsv", [*odd, *toy_pairs(["realword", "nonword"], seed=2, count=200)])
    sweep = ["model=trigram", f"model.name='{NAMES[0]}','{NAMES[1]}'", "model.order=1,3"]
    return folder / "out", run_records(
        folder / "out", f"corpus.path={toy_file}", f"dataset.path={folder / 'set'}", *sweep
    )


@pytest.fixture(scope="module")
def browser():
    program, driver = shutil.which("chromium") or shutil.which("google-chrome"), shutil.which("chromedriver")
    if not (program and driver):
        pytest.skip("needs chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    quiet = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
    for flag in [
        *quiet.split(),
        "disable-sync",
        "host-resolver-rules=MAP * ~NOTFOUND",
        *["no-sandbox"] * (os.geteuid() == 0),
    ]:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as opened:
        yield opened


@pytest.fixture
def page(browser, run):
    browser.get("about:blank")  # loading the same address again would keep the filters
    browser.get((run[0] / "report.html").as_uri())
    yield lambda selector: browser.find_elements("css selector", selector)
    assert browser.get_log("browser") == []


def test_users_text_stays_text_and_nothing_is_fetched(browser, page, run):
    assert (browser.title, page("img, b")) == ("spellbench report", [])
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    first = page("#sentences .text")[0]
    unmarked = "return [...arguments[0].childNodes].filter(n => n.nodeName != 'SMALL').map(n => n.textContent).join('')"
    assert browser.execute_script(unmarked, first) == SCRIPT
    assert "divr" in [mark.text for mark in first.find_elements("tag name", "mark")]
    names = page("section table")[0].find_elements("css selector", "td:first-child")
    assert {cell.text for cell in names} == set(NAMES)
    assert any(NAMES[1] in text.text for text in page("svg text"))
    with (run[0] / "results.csv").open(encoding="utf-8") as file:
        assert {row["model"] for row in csv.DictReader(file)} == {"'=1+1", NAMES[1]}


def test_arabic_reads_right_to_left(page):
    assert [line.value_of_css_property("direction") for line in page("#sentences .text")[:2]] == ["ltr", "rtl"]


def test_the_table_sorts_and_shows_intervals(page, run):
    table = page("section table")[0]
    button = [button for button in table.find_elements("tag name", "button") if button.text == "F1"][1]
    expected = sorted((record["correction"]["f1"], *record["intervals"]["correction.f1"]) for record in run[1])
    for order in (expected[::-1], expected):
        button.click()
        shown = [cell.text.split() for cell in table.find_elements("css selector", "td:nth-child(9)")]
        assert shown == [[f"{100 * f1:.1f}", f"{100 * low:.1f}-{100 * high:.1f}"] for f1, low, high in order]


def test_the_filters_agree_with_the_record(page, run):
    def choose(**values):
        for name, value in values.items():
            Select(page(f"#{name}")[0]).select_by_visible_text(value)
        while page("#more")[0].is_displayed():
            page("#more")[0].click()

    menu = [option.text for option in page("#model option")]
    for name, record in list(zip(menu, run[1], strict=True))[:2]:
        choose(model=name, outcome="all", kind="all")
        assert len(page("#sentences .hit")) == record["correct_edits"]
        assert len(page("#sentences .miss")) == record["gold_edits"] - record["detected_edits"]
        assert len(page("#sentences .false-alarm")) == record["flagged_spans"] - record["detected_edits"]
        choose(outcome="hit", kind="nonword")
        nonwords = record["by"]["kind"]["nonword"]
        assert len(page("#sentences li")) == round(nonwords["gold_edits"] * nonwords["correction"]["recall"]) > 0


def test_the_counts_beside_the_sentences_give_the_tables_figures(page, run):
    record = run[1][0]
    Select(page("#model")[0]).select_by_index(0)
    Select(page("#outcome")[0]).select_by_visible_text("false alarm in a clean sentence")
    flags, flagged, clean = record["false_flags"], record["false_alarms"], record["clean_sentences"]
    assert 0 < flagged < flags < record["flagged_spans"] - record["detected_edits"]
    assert page("#count")[0].text == f"{flags} marks in {flagged} of 204 sentences"
    assert page("#outcomes tr")[-1].text == f"false alarm in a clean sentence {flags} {flagged}"
    line = f"false alarms % sent. {100 * flagged / clean:.1f} {flagged} of {clean} clean sentences have a false alarm"
    assert line in [row.text for row in page("#fractions tr")]
    headers = page("section table")[0].find_elements("css selector", "thead tr:last-child th:not(.label)")
    assert {header.get_attribute("title") for header in headers} <= {meaning.text for meaning in page("dd")}


def test_the_search_finds_and_highlights_whole_words_typed_or_right(page):
    def found(words):
        page("#search")[0].send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.DELETE, words)
        return len(page("#sentences li")), [word.text for word in page("#sentences .found")]

    assert found("المدرسة") == (1, ["المدرسة"])
    assert found("un المدرصة") == (1, ["UN", "المدرصة"])
    assert found("alert(1)") == (1, ["alert(1)"])
    assert found("مدرسة") == found("aler") == found("[") == (0, [])


def test_the_sentences_open_on_the_best_model_and_keep_their_filters_after_back(browser, page, run):
    def state():
        return [page(name)[0].get_attribute("value") for name in ("#model", "#search")], page("#sentences")[0].text

    browser.find_element("link text", "Sentences").click()
    assert page(":target h2")[0].text == "Sentences"
    assert run[1][1]["correction"]["f1"] > run[1][0]["correction"]["f1"]
    assert state()[0] == [f"{NAMES[0]} model.order=3", ""]
    Select(page("#model")[0]).select_by_index(2)
    page("#search")[0].send_keys("calm")
    before = state()
    browser.get("about:blank")
    browser.back()
    assert state() == before


def test_a_narrow_table_keeps_its_names_in_view(browser, page):
    size = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    try:
        wide = page("section .wide")[0]
        name, figure = (wide.find_element("css selector", f"td:nth-child({at})") for at in (1, 3))
        WebDriverWait(browser, 30).until(lambda _: name.value_of_css_property("position") == "sticky")
        browser.execute_script("arguments[0].scrollLeft = 600", wide)
        assert figure.rect["x"] < 0 < name.rect["x"] < name.rect["x"] + name.rect["width"] < 200
        assert browser.execute_script("return document.documentElement.scrollWidth") == 390
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_the_report_opens_with_a_matrix_that_marks_the_best(browser, toy, tmp_path):
    sweep = ["model=trigram", "model.order=1,3,4", "dataset=realword,nonword", "split.test=0.2"]
    records = run_records(tmp_path, *toy, *sweep)
    browser.get((tmp_path / "report.html").as_uri())
    matrix = browser.find_element("css selector", "table")
    cells = matrix.find_elements("css selector", "tbody td:nth-child(2)")
    of_set = [record["correction"]["f1"] for record in records if record["dataset"] == "toy-realword"]
    assert [cell.text for cell in cells] == [f"{100 * f1:.1f}" for f1 in of_set]
    marks = [cell.get_attribute("class") for cell in cells]
    assert (marks, of_set[1]) == (["", "best", "best"], of_set[2])
    matrix.find_element("link text", "toy-nonword").click()
    assert browser.find_element("css selector", ":target h2").text.startswith("toy-nonword")


def test_the_leaderboards_site_fits_a_phone_and_a_cell_opens_its_ranking(browser, tmp_path):
    chosen = ["--dataset=spellbench-v2-ko-semantic", "--model=trigram-wide,cooccurrence-channel,mlm-xlm-r"]
    assert main(["leaderboard", *chosen, f"--site={tmp_path}"]) == 0
    size = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    try:
        browser.get((tmp_path / "index.html").as_uri())
        assert browser.execute_script("return document.documentElement.scrollWidth") == 390
        browser.find_element("css selector", "[data-family='masked LM'] a").click()
        assert browser.find_element("css selector", ":target h2").text.endswith("with weights from outside")
        assert browser.execute_script("return document.documentElement.scrollWidth") == 390
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert browser.get_log("browser") == []
