"""The commands in records, `leaderboard verify`, and what stands beside the rankings."""

import json
import re
import shlex
import shutil

import pytest

from helpers import QUICK_NETWORK, ROOT, run_records, toy_pairs, write_files, write_pairs
from spellbench.cli.main import main
from spellbench.leaderboard.entries import read_entries

SHIPPED = ROOT / "outputs" / "leaderboard"


@pytest.fixture
def here(tmp_path, toy_file, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SPELLBENCH_CACHE", str(tmp_path / "cache"))
    shutil.copy(toy_file, tmp_path / "my text, 1.txt")
    write_pairs(tmp_path / "set" / "train.tsv", toy_pairs(["realword"], count=60))
    write_pairs(tmp_path / "set" / "test.tsv", toy_pairs(["realword"], seed=2, count=60))
    return tmp_path


@pytest.fixture
def spellbench(capsys):
    def call(line, status=0):
        capsys.readouterr()
        assert main([*shlex.split(line), *["--set=isolate=false"] * ("verify" in line)]) == status
        return "".join(capsys.readouterr())

    return call


def added(folder, *overrides, corpus="my text, 1.txt"):
    """As someone else gets the records: without our cache."""
    run_records(folder / "run", f"corpus.path={corpus}", f"dataset.path={folder / 'set'}", *overrides)
    assert main(["leaderboard", "add", "run", "--board=board"]) == 0
    shutil.rmtree(folder / "cache")
    return sorted((folder / "board").rglob("*.json"))


def edited(path, **fields):
    path.write_text(json.dumps(json.loads(path.read_text()) | fields))


def test_each_cell_of_a_sweep_gets_a_command_of_its_own(here, spellbench):
    paths = added(here, "model=trigram", "model.order=1,3", "model.name='a, b'", "++model.max_edits=2", "seed=3")
    commands = sorted(json.loads(path.read_text())["command"] for path in paths)
    assert [re.findall(r"order=(\S+)", command) for command in commands] == [["1"], ["3"]]
    assert str(here) not in "".join(commands)
    assert "2 of 2 records are reproduced" in spellbench("leaderboard verify --board board")
    assert "1 of 1 records" in spellbench("leaderboard verify --board board --pick 1")
    spellbench(f"{commands[0].removeprefix('spellbench ')} output=again isolate=false")
    assert "replaced" in spellbench("leaderboard add again --board board")


def test_other_results_and_other_data_are_told_apart(here, spellbench):
    [path] = added(here, "model=trigram", "model.order=3")
    edited(path, command=json.loads(path.read_text())["command"].replace("order=3", "order=1"))
    assert re.search(r"NOT reproduced: .* of 60 sentences differ", spellbench(f"leaderboard verify {path}", 1))
    spellbench(f"leaderboard verify {path} --tolerance 100")
    spellbench(f"leaderboard verify {path} --set model.order=3")
    assert "signature: train" in spellbench(f"leaderboard verify {path} --set split.max_train=200", 1)


def test_files_from_elsewhere_go_by_name_and_are_found_where_the_record_was_added(here, toy_file, spellbench):
    [path] = added(here, "model=trigram", corpus=toy_file)
    assert "corpus.path=toy.txt" in json.loads(path.read_text())["command"]
    assert "toy.txt: no such file" in spellbench("leaderboard verify --board board", 2)
    spellbench("leaderboard add run --board board")
    spellbench("leaderboard verify --board board")


def test_a_saved_network_is_trained_again(here, spellbench):
    assert main(["train", "corpus.path=my text, 1.txt", *QUICK_NETWORK, "output=networks/mine"]) == 0
    added(here, "model=mlm-local", "model.checkpoint=networks/mine")
    shutil.rmtree(here / "networks")
    assert "spellbench train" in spellbench("leaderboard verify --board board --tolerance 1")


def test_a_run_that_is_added_from_another_folder_keeps_its_training_and_its_files(here, spellbench, monkeypatch):
    assert main(["train", "corpus.path=my text, 1.txt", *QUICK_NETWORK, "output=networks/mine"]) == 0
    [path] = added(here, "model=mlm-local", "model.checkpoint=networks/mine")
    (here / "clone").mkdir()
    monkeypatch.chdir(here / "clone")
    spellbench("leaderboard add ../run --board board")
    [elsewhere] = (here / "clone" / "board").rglob("*.json")
    assert elsewhere.read_text() == path.read_text()
    assert json.loads(elsewhere.read_text())["preparation"][0].endswith("output=networks/mine")
    assert "1 of 1 records" in spellbench("leaderboard verify --board board --tolerance 1")


def test_every_shipped_record_says_how_its_saved_network_is_trained():
    records = [entry.record for entry in read_entries([SHIPPED]) if not entry.is_archived]
    folders = [(re.search(r"checkpoint=([a-z-]+) ", record["command"]), record) for record in records]
    assert any(found for found, _ in folders)
    for found, record in folders:
        outputs = [command.rpartition(" output=")[2] for command in record["preparation"]]
        assert outputs == ([found[1]] if found else []), record["command"]


def test_a_model_of_ones_own_needs_its_folder_named(here, spellbench):
    code = "from spellbench import Model\nclass Idle(Model):\n    def predict(self, s):\n        return [[] for _ in s]"
    write_files(here, {"mine/idle_model.py": code, "mine/model/idle.yaml": "_target_: idle_model.Idle"})
    [path] = added(here, "model=idle", "--config-dir=mine")
    assert json.loads(path.read_text())["command"].endswith("--config-dir mine")
    assert "add --config-dir" in spellbench("leaderboard verify --board board", 2)
    spellbench("leaderboard verify --board board --config-dir mine")


@pytest.mark.parametrize(
    "command",
    [
        "touch made",
        "spellbench run model=command 'model.command=touch made'",
        "spellbench run model=command '++model={command:touch made}'",
        "spellbench run model._target_=pathlib.Path.touch",
        "spellbench run output=made",
        "spellbench run hydra.sweep.dir=made",
        "spellbench run 'model.name=${oc.env:HOME}'",
        "spellbench run model=llm model.base_url=http://server.invalid/v1",
        "spellbench run model=mlm model.allow_pickle=true",
        "spellbench run --config-dir=mine",
    ],
)
def test_a_strangers_record_runs_only_spellbench_itself(here, spellbench, command, monkeypatch):
    shutil.copytree(ROOT / "tests" / "formats" / "board-3", here / "board")
    edited(next((here / "board").rglob("*.json")), command=command)
    monkeypatch.setattr("spellbench.commands.verify.run", lambda *_: pytest.fail("the command was run"))
    assert re.search("--trust|not a command", spellbench("leaderboard verify --board board", 2))


def test_a_program_is_run_with_trust_and_its_row_says_what_it_read(here, spellbench):
    added(here, "model=command", "model.command=sed s/lake/cake/", "model.publish_command=true")
    assert "nothing was declared" in spellbench("leaderboard --board board")
    spellbench("leaderboard verify --board board --trust")
    spellbench("leaderboard add run --board board --weights-read 'the <b>news</b>'")
    assert "weights of command may have read the <b>news</b>." in spellbench("leaderboard --board board --summary")
    assert "<b>" not in spellbench("leaderboard --board board --format html")


def test_an_old_record_says_that_it_has_no_command(spellbench):
    assert "older than the commands" in spellbench(f"leaderboard verify --board {ROOT / 'tests/formats/board-2'}", 2)


def test_every_shipped_record_has_its_command_and_declares_its_weights():
    entries = [entry for entry in read_entries([SHIPPED]) if not entry.is_archived]
    assert {entry.signature.language for entry in entries} == {"en", "de", "ru", "sr", "ar", "ko"}
    assert all(entry.commands for entry in read_entries([SHIPPED]))
    assert not any("nothing was declared" in (entry.record["weights_read"] or "") for entry in entries)


def test_archived_records_leave_the_summary_and_still_open(spellbench):
    assert "en-course" not in spellbench("leaderboard --summary --dataset en-course,en-zesch --model trigram")
    assert "trigram" in spellbench("leaderboard --summary --dataset en-course")
    assert "archived" in spellbench("leaderboard --dataset spellbench-v1-realword --model trigram")


def test_published_figures_stand_only_beside_their_own_test_set(spellbench):
    shown = spellbench("leaderboard --dataset ru-spellrueval-2016 --model reranker")
    assert re.search(r"SpellRuEval 2016 \(published\).* 75\.1\n", shown)
    assert "Sorokin and Shavrina" in shown
    assert "published" not in spellbench("leaderboard --dataset ru-spellrueval --model reranker")


def test_the_site_needs_nothing_outside_its_folder(here, spellbench):
    added(here, "model=identity,trigram", "dataset.name='../a b'")
    spellbench("leaderboard --board board --site site")
    pages = list((here / "site").rglob("*.html"))
    links = {(page, link) for page in pages for link in re.findall(r'(?:href|src)="([^"#]+)', page.read_text())}
    assert (len(pages), len(links)) == (2, 4)
    assert all((page.parent / link).resolve().is_relative_to(here / "site") for page, link in links)
    assert all((page.parent / link).is_file() for page, link in links)
    spellbench("leaderboard --board board --site site")
    (here / "site" / "index.html").write_text("mine")
    assert "is not replaced" in spellbench("leaderboard --board board --site site", 2)


def test_a_system_with_word_lists_for_one_language_has_the_mark_only_there(spellbench):
    shown = spellbench("leaderboard --summary --model trigram-wide --dataset en-zesch,ru-spellrueval-2016")
    assert re.findall(r"^trigram-wide +[\d.]+(\+?) +[\d.]+(\+?)$", shown, re.M)[0] == ("+", "")
