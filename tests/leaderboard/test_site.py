"""The site: what it explains, where its cells lead, its CSV, and its commands."""

import csv
import json
import re
import shlex
import shutil
from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

import pytest

from helpers import ROOT, records_in, run_records, toy_pairs, write_pairs
from spellbench.cli.main import main
from spellbench.evaluation.metrics import METRICS
from spellbench.leaderboard.entries import read_entries
from spellbench.reporting.figures import number
from spellbench.results.record import figure

SHIPPED = ROOT / "outputs" / "leaderboard"
SETS = ("en-zesch", "ru-spellrueval-2016", "spellbench-v2-ko-semantic", "spellbench-v1-realword")
MODELS = ("trigram-wide", "trigram", "memory", "rare-word", "mlm-distilroberta", "mlm-xlm-r", "mlm-minilm")


class Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tree = TreeBuilder()
        self.handle_data, self.handle_endtag = self.tree.data, self.tree.end

    def handle_starttag(self, tag, attributes):
        self.tree.start(tag, dict(attributes))
        if tag == "meta":
            self.tree.end(tag)


def parsed(path):
    parser = Parser()
    parser.feed(path.read_text(encoding="utf-8"))
    return parser.tree.close()


def text_of(element):
    return " ".join("".join(element.itertext()).split())


def rows_of(table):
    return [[text_of(cell) for cell in row] for row in table.iterfind(".//tbody/tr")]


def rankings_of(page):
    return {part.get("id"): part for part in page.iter("section") if part.get("id").startswith("ranking")}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    chosen = [f"--dataset={','.join(SETS)}", f"--model={','.join(MODELS)}"]
    assert main(["leaderboard", f"--board={SHIPPED}", *chosen, f"--site={folder}"]) == 0
    return folder


def test_it_opens_with_the_readmes_answer(site):
    first = parsed(site / "index.html").find(".//section")
    [[name, _, ngrams, cooccurrence, _]] = rows_of(first.find(".//table"))
    [line] = re.findall(r"^\| Korean.*", (ROOT / "README.md").read_text(encoding="utf-8"), re.M)
    f1, speed, false_alarms = re.search(r"([\d.]+) \((\S+)/s, (\S+)\)", line).groups()
    assert re.fullmatch(rf"{f1} \(\S+\) {speed} sentences/sfalse alarms: {false_alarms}trigram-wide", ngrams)
    assert (name.startswith("Korean, generated semantic errors"), cooccurrence) == (True, "not run")
    assert f1 in text_of(first.find(".//svg"))


def test_every_page_explains_its_sets_its_columns_and_where_the_docs_are(site):
    facts = "Korean: generated semantic errors, 1,243 of them in 4,905 test sentences."
    assert all(facts in text_of(parsed(site / name)) for name in ("index.html", f"sets/{SETS[2]}.html"))
    for page in map(parsed, site.rglob("*.html")):
        assert "95% bootstrap interval" in text_of(page)
        assert "pip install" in text_of(page)
        docs = [code.text for code in page.iter("code") if code.text.startswith("docs")]
        assert docs
        assert all((ROOT / path).exists() for path in docs)
        meanings = {meaning.text for meaning in page.iter("dd")}
        for ranking in rankings_of(page).values():
            assert {header.get("title") for header in ranking.find(".//thead")[-1][2:]} <= meanings - {None}


def test_a_cell_links_to_the_ranking_that_has_its_figure_and_its_marks(site):
    pages = {f"sets/{path.name}": rankings_of(parsed(path)) for path in (site / "sets").iterdir()}
    targets, own_marks = set(), 0
    for name, *cells in parsed(site / "index.html").iterfind(".//table[@class='matrix']/tbody/tr"):
        model, *marks = text_of(name).split()
        for cell in filter(text_of, cells):
            page, anchor = cell.find("a").get("href").split("#")
            [row] = [row for row in rows_of(pages[page][anchor]) if row[1].split()[0] == model]
            assert row[0] != "-"
            assert cell.find("a").text in [text.split()[0] for text in row[2:]]
            assert {*marks, *cell.findtext("sup", "")} == set(row[1].split()[1:])
            targets.add((page, anchor))
            own_marks += cell.find("sup") is not None
    assert len(targets) > len({page for page, _ in targets})
    assert own_marks


def test_the_csv_has_the_rows_of_the_pages_with_their_marks(site):
    def percent(share):
        return f"{100 * float(share):.1f}"

    with (site / "leaderboard.csv").open(encoding="utf-8") as file:
        lines = list(csv.DictReader(file))
    measured, published = set(), set()
    for line in lines:
        if line["published"]:
            figures = (line[f"{task}_recall"] for task in ("detection", "correction"))
            published.add((line["dataset"], line["model"], percent(max(figures))))
        else:
            has = (line["word_lists"] == "True", line["reads_corpus"] == "False", line["archived"] == "True")
            name = " ".join([line["model"], *(mark for mark, is_set in zip("+°‡", has, strict=True) if is_set)])
            measured.add((line["dataset"], line["rank"], name, percent(line[line["ranked_by"].replace(".", "_")])))
    rows = [(name, row) for name in SETS for row in rows_of(parsed(site / "sets" / f"{name}.html"))]
    assert published == {(name, row[1], f"{float(row[5]):.1f}") for name, row in rows if row[0] == name}
    assert measured == {
        (name, row[0].rstrip("="), row[1], row[2].split()[0]) for name, row in rows if row[0] not in (name, "-")
    }
    assert published
    assert {name for name, _, model, _ in measured if "‡" in model} >= {"en-zesch", "spellbench-v1-realword"}


def test_an_archived_row_is_off_the_front_page_and_outranks_no_current_one(site):
    assert "mlm-minilm" not in text_of(parsed(site / "index.html"))
    for ranking in rankings_of(parsed(site / "sets" / "en-zesch.html")).values():
        assert {"‡" in row[1] for row in rows_of(ranking)} == {"archived" in ranking.findtext("h2")}


def test_a_new_row_on_a_retired_set_is_ranked_among_the_archived_ones(tmp_path, capsys):
    shutil.copytree(SHIPPED / "archive" / SETS[3], tmp_path / "archive" / SETS[3])
    (tmp_path / SETS[3]).mkdir()
    [trigram] = (entry.path for entry in read_entries([tmp_path]) if entry.record["model"] == "trigram")
    shutil.move(trigram, tmp_path / SETS[3])
    assert main(["leaderboard", f"--board={tmp_path}", "--model=trigram,memory", "--json"]) == 0
    [ranking] = json.loads(capsys.readouterr().out)["rankings"]
    assert {row["model"]: row["archived"] for row in ranking["rows"]} == {"trigram": False, "memory": True}


def check_the_command_of(model, page, folder):
    """Runs it as it is shown, and compares every metric of its row with what comes out."""
    [ranking] = rankings_of(parsed(page)).values()
    name, command = map(text_of, ranking.find(".//dl"))
    program, *arguments = shlex.split(command)
    assert (name, program, main(arguments)) == (model, "spellbench", 0)
    [results] = (folder / "outputs").rglob("results.json")
    [record] = records_in(results.parent)
    groups, names = ranking.find(".//thead")
    headers = [text_of(group) for group in groups for _ in range(int(group.get("colspan")))]
    shown = dict(zip(zip(headers, map(text_of, names), strict=True), rows_of(ranking)[0], strict=True))
    compared = [name for name in record["intervals"] if shown.get(METRICS[name].header, "-") != "-"]
    for name in compared:
        assert shown[METRICS[name].header].split()[0] == number(figure(record, name), name)
    assert len(compared) >= 6
    assert 0 < record["correction"]["f1"] < 1


def test_a_command_copied_from_a_sets_page_gives_its_row(tmp_path, toy_file, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(toy_file, "my <text> & more.txt")
    write_pairs(tmp_path / "pairs" / "train.tsv", toy_pairs(["realword"], count=60))
    write_pairs(tmp_path / "pairs" / "test.tsv", toy_pairs(["realword"], seed=2, count=60))
    run_records(
        tmp_path / "run", "model=trigram", "model.order=1", "corpus.path=my <text> & more.txt", "dataset.path=pairs"
    )
    assert main(["leaderboard", "add", "run", "--board=board", "--site=site"]) == 0
    monkeypatch.setenv("SPELLBENCH_CACHE", str(tmp_path / "another-cache"))
    check_the_command_of("trigram", tmp_path / "site" / "sets" / "pairs.html", tmp_path)


def test_a_command_copied_from_our_own_site_gives_its_row(tmp_path, data, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SPELLBENCH_DATA", str(data))
    assert main(["leaderboard", "--dataset=en-jfleg", "--model=memory", "--site=site"]) == 0
    check_the_command_of("memory", tmp_path / "site" / "sets" / "en-jfleg.html", tmp_path)
