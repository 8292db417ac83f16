import csv
import io
import json
import shutil

import pytest

from helpers import predictions, records_in, run_records
from spellbench.cli.main import main
from spellbench.evaluation.metrics import METRICS, Metric, Shown
from spellbench.reporting.tables import set_table


@pytest.fixture(scope="module")
def made(tmp_path_factory, toy_file):
    folder = tmp_path_factory.mktemp("runs")
    shared = [f"corpus.path={toy_file}", "dataset=realword", "split.test=0.2"]
    run_records(folder / "all", *shared, "model=identity,rare-word,trigram")
    run_records(folder / "orders", *shared, "model=trigram", "model.order=1,4")
    run_records(folder / "seeds", *shared, "model=random", "split.seed=1", "seed=1,2,3")
    run_records(folder / "less", *shared, "model=trigram", "split.max_train=100")
    run_records(folder / "outside", *shared, "model=command", f"model.command={shutil.which('cat')}", "model.name==1+1")
    run_records(folder / "other", *shared, "model=trigram", "seed=2")
    return folder


@pytest.fixture
def spellbench(made, tmp_path, monkeypatch, capsys):
    shutil.copytree(made, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def call(line, status=0):
        capsys.readouterr()
        assert main(line.split()) == status
        return capsys.readouterr()[bool(status)]

    return call


def test_only_comparable_rows_are_ranked_together_and_ties_are_marked(spellbench, tmp_path):
    spellbench("leaderboard add all orders seeds less outside all --board board")
    rankings = json.loads(spellbench("leaderboard --board board --json"))["rankings"]
    found = [{row["model"]: (row["rank"], row["tied"]) for row in ranking["rows"]} for ranking in rankings]
    assert len(found) == 4
    assert {"trigram": (1, False), "identity": (2, False)} in found  # which reads no text, and so is beside both
    assert {"=1+1": (1, False)} in found
    [correctors] = [rows for rows in found if "trigram order=1" in rows]
    assert correctors["trigram order=3"] == correctors["trigram order=4"] == (1, True)
    assert correctors["trigram order=1"][0] == 3
    [lots] = [row for ranking in rankings for row in ranking["rows"] if row["model"] == "random"]
    by_seed = [record["detection"]["f1"] for record in records_in(tmp_path / "seeds")]
    assert lots["seeds"] == 3
    assert min(by_seed) < lots["detection"]["f1"] < max(by_seed)
    together = json.loads(spellbench("leaderboard --board board --metric detection.f1 --json"))["rankings"]
    assert sorted(len(ranking["rows"]) for ranking in together) == [1, 3, 6]


def test_every_format_has_the_figure_and_no_record_has_text_or_paths(spellbench, tmp_path):
    spellbench("leaderboard add all outside --board board")
    f1 = records_in(tmp_path / "all")[2]["correction"]["f1"]
    for form in ("text", "markdown", "latex", "html", "text --summary"):
        assert f"{100 * f1:.1f}" in spellbench(f"leaderboard --board board --format {form}")
    spellbench("leaderboard --board board --output board.csv")
    rows = {row["model"]: row for row in csv.DictReader(io.StringIO((tmp_path / "board.csv").read_text()))}
    assert (float(rows["trigram"]["correction_f1"]), "'=1+1" in rows) == (f1, True)
    stored = "".join(file.read_text() for file in (tmp_path / "board").rglob("*.json"))
    assert [word for word in ("cake", "The ", "/bin/", "/tmp") if word in stored] == []


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("cells/1/result.json", '"sentence_accuracy": 0.', '"sentence_accuracy": 1.', "claims sentence_accuracy"),
        ("results.json", '"sentence_accuracy": 0.', '"sentence_accuracy": 1.', "claims sentence_accuracy"),
        ("cells/2/predictions.jsonl", '"prediction": "The', '"prediction": "A', "but earned"),
        ("cells/2/predictions.jsonl", '"target": "The', '"target": "A', "not the test sentences"),
        ("cells/2/predictions.jsonl", '"format": 1', '"format": 9', "newer spellbench"),
        ("cells/2/predictions.jsonl", '"start"', '"begin"', "findings cannot be read"),
        ("cells/2/result.json", "{", "", "not a spellbench result"),
    ],
)
def test_a_run_that_does_not_rescore_adds_nothing(spellbench, tmp_path, file, old, new, message):
    path = tmp_path / "all" / file
    path.write_text(path.read_text().replace(old, new))
    assert message in spellbench("leaderboard add all --board board", status=2)
    assert not (tmp_path / "board").exists()


def test_an_edited_record_is_refused(spellbench, tmp_path):
    spellbench("leaderboard add less --board board")
    [path] = (tmp_path / "board").rglob("*.json")
    path.write_text(path.read_text().replace('"f1": 0.', '"f1": 1.'))
    assert "not those of its sentences" in spellbench("leaderboard --board board", status=2)


def test_compare(spellbench, tmp_path):
    identity, _, trigram = records_in(tmp_path / "all")
    rows = predictions(tmp_path / "all", trigram)
    [found] = json.loads(spellbench("compare all:trigram all/cells/0 --json"))["comparisons"]
    assert found["significant"]
    assert found["metrics"]["sentence_accuracy"]["difference"] == pytest.approx(
        trigram["sentence_accuracy"] - identity["sentence_accuracy"]
    )
    assert [row["id"] for row in found["differing"]] == [
        row["id"] for row in rows if row["prediction"] != row["source"]
    ]
    for key in ("source", "target", "prediction"):
        (tmp_path / key).write_text("\n".join(row[key] for row in rows))
    [files] = json.loads(spellbench("compare prediction source --source source --target target --json"))["comparisons"]
    assert files["metrics"]["correction.f1"]["difference"] == found["metrics"]["correction.f1"]["difference"]

    assert "cannot be told apart" in spellbench("compare all:trigram orders/cells/1")
    assert "In detection F1 B is better" in spellbench("compare all:rare-word all:trigram")
    assert "name one, as in all:trigram" in spellbench("compare all less", status=2)
    assert "cannot be compared" in spellbench("compare less other", status=2)


def test_other_results_under_one_name_replace_only_when_asked(spellbench, tmp_path):
    result = tmp_path / "orders" / "cells" / "0" / "config.yaml"
    result.write_text(result.read_text().replace("order: 1", "order: 4"))
    assert "look alike but score differently" in spellbench("leaderboard add orders --board board", status=2)
    spellbench("leaderboard add orders/cells/0 --board board")
    assert "add --replace" in spellbench("leaderboard add orders/cells/1 --board board", status=2)
    assert "100.0" in spellbench("leaderboard add orders/cells/1 --board board --replace")


def test_a_new_metric_needs_one_declaration_and_old_records_still_open(spellbench, tmp_path, monkeypatch):
    spellbench("leaderboard add all --board board")
    declared = Metric({"flagged_spans": 1}, {"sentences": 1}, ("flags", "each"), Shown.LEADERBOARD, None, False)
    monkeypatch.setitem(METRICS, "flag_rate", declared)
    [ranking] = json.loads(spellbench("leaderboard --board board --metric flag_rate --json"))["rankings"]
    assert [ranking["rows"][0][key] for key in ("model", "flag_rate")] == ["identity", 0]
    assert "each" in spellbench("leaderboard --dataset spellbench-v1-realword")


def test_counts_are_read_by_their_names(spellbench, tmp_path):
    spellbench("leaderboard add less --board board")
    [path] = (tmp_path / "board").rglob("*.json")
    record = json.loads(path.read_text())
    before = record["columns"].index("right_in_5") - 1
    record["columns"] = ["of a later version", *record["columns"][before::-1]]
    record["patterns"] = [[7, *row[before::-1]] for row in record["patterns"]]
    path.write_text(json.dumps(record))
    [row] = json.loads(spellbench("leaderboard --board board --json"))["rankings"][0]["rows"]
    assert (row["correction"], list(row["top_k"])) == (record["correction"], ["1", "3"])


def test_a_new_option_that_is_off_splits_no_row_and_a_keys_name_earns_no_mark(spellbench, tmp_path):
    config = tmp_path / "seeds" / "cells" / "0" / "config.yaml"
    config.write_text(config.read_text().replace("  name: random\n", "  name: random\n  newer: null\n"))
    config = tmp_path / "less" / "cells" / "0" / "config.yaml"
    config.write_text(config.read_text().replace("  name: trigram\n", "  name: trigram\n  engine: fast\n"))
    rankings = json.loads(spellbench("leaderboard add seeds less --board board --json"))["rankings"]
    rows = sorted((row["model"], row["seeds"], row["word_lists"]) for ranking in rankings for row in ranking["rows"])
    assert rows == [("random", 3, False), ("trigram", 1, False)]


def test_a_run_of_an_earlier_scorer_is_scored_again_and_not_accused(spellbench, tmp_path):
    result = tmp_path / "less" / "cells" / "0" / "result.json"
    result.write_text(result.read_text().replace("scorer:4", "scorer:3").replace('"gold_edits": ', '"gold_edits": 1'))
    [ranking] = json.loads(spellbench("leaderboard add less --board board --json"))["rankings"]
    assert ranking["rows"][0]["gold_edits"] == records_in(tmp_path / "less")[0]["gold_edits"]


def test_columns_of_one_set_go_by_their_overrides_or_else_their_signatures(spellbench, tmp_path):
    def columns():
        return spellbench("leaderboard --board board --summary --format markdown").splitlines()[2].split(" | ")[1:]

    spellbench("leaderboard add all less other --board board")
    assert {name.strip(" |") for name in columns()} == {
        *("toy-realword", "toy-realword seed=2", r"toy-realword split.max\_train=100")
    }
    for path in (tmp_path / "board").rglob("*.json"):
        path.write_text(json.dumps(json.loads(path.read_text()) | {"command": "spellbench run 'seed=1"}))
    assert len({name for name in columns() if " set:" in name}) == 3


def test_the_summary_of_one_set_goes_by_score_among_tied_rows(capsys):
    assert main(["leaderboard", "--summary", "--dataset=en-zesch", "--format=markdown"]) == 0
    correctors = capsys.readouterr().out.partition("Correction F1, with weights from outside")[0]
    scores = [
        float(line.split("|")[2].strip(" \\*"))
        for line in correctors.splitlines()
        if line.startswith("| ") and "model" not in line
    ]
    assert len(scores) > 8
    assert scores == sorted(scores, reverse=True)


def test_a_row_that_reads_no_text_is_shown_beside_the_others_when_it_is_added(spellbench):
    spellbench("leaderboard add less --board board")
    assert "trigram" in spellbench("leaderboard add outside --board board")
    assert "=1+1" in spellbench("leaderboard add orders --board board")


def test_a_runs_table_puts_a_row_that_reads_no_text_into_every_group(made):
    records = [*records_in(made / "all")[::2], *records_in(made / "less"), *records_in(made / "outside")]
    records = [record | {"reused": False} for record in records]
    assert [row[-1] for row in set_table("realword", records).rows] == ["1,2", "1", "2", "3"]
    assert ("", "group") not in set_table("realword", records[:2]).headers
