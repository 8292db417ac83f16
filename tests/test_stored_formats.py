"""Files that earlier versions saved, in tests/formats. Add to them; never make one again."""

import json
import shutil

import datasets
import pytest
import transformers

from helpers import ROOT
from spellbench.baselines.neural import lstm  # noqa: F401 - registers the architecture
from spellbench.cli.main import main
from spellbench.data import pair_sources
from spellbench.data.vocabulary import Vocabulary
from spellbench.storage import cache
from spellbench.sweep.folder import _was_asked

SAVED = ROOT / "tests" / "formats"


@pytest.mark.parametrize("run", ["run-scorer-1", "run"])
def test_a_run_is_compared_and_joins_a_saved_leaderboard(tmp_path, capsys, run):
    board = shutil.copytree(SAVED / "board", tmp_path / "board")
    assert main(["leaderboard", "add", str(SAVED / run), f"--board={board}", "--json"]) == 0
    [ranking] = json.loads(capsys.readouterr().out)["rankings"]
    assert {(row["gold_edits"], row["correction"]["f1"]) for row in ranking["rows"]} == {(2, 1)}
    assert main(["compare", str(SAVED / run), str(SAVED / "run"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["comparisons"][0]["sentences"] == 4
    assert _was_asked(
        SAVED / run, ["corpus.path='toy.txt'", "corpus=file", "dataset=realword", "model=trigram", "split.max_test=4"]
    )


def test_a_generated_set(tmp_path):
    found = pair_sources.files(str(SAVED / "set"))
    assert (len(found.tuning), len(found.test), found.generator) == (4, 4, 1)
    assert [edit.type for pair in found.test for edit in pair.edits] == ["realword"] * 2
    assert len(datasets.load_dataset(str(SAVED / "set"), cache_dir=str(tmp_path))["test"]) == 4


def test_a_trained_model_predicts_as_it_did_and_counts_as_finished(tmp_path, toy_file):
    folder = shutil.copytree(SAVED / "network", tmp_path / "network")
    [best, *_] = transformers.pipeline("fill-mask", str(folder))("The cook bakes the [MASK] cake.")
    assert (best["token_str"], best["score"]) == ("the", pytest.approx(0.13465, abs=1e-4))
    sizes = ["network.embedding_size=4", "network.hidden_size=4", "network.max_epochs=1"]
    assert main(["train", f"corpus.path={toy_file}", *sizes, f"output={folder}"]) == 0
    assert (folder / "model.safetensors").read_bytes() == (SAVED / "network" / "model.safetensors").read_bytes()


def test_a_cache_entry(tmp_path):
    held = cache._load(Vocabulary, shutil.copytree(SAVED / "cache-entry", tmp_path / "entry"))
    assert (held.part.forms[0], held.part.count("the")) == ("the", 3200)


def test_a_run_with_several_references_and_its_record_of_format_2(tmp_path, capsys):
    assert main(["leaderboard", f"--board={SAVED / 'board-2'}", "--json"]) == 0
    [saved] = json.loads(capsys.readouterr().out)["rankings"][0]["rows"]
    assert main(["leaderboard", "add", str(SAVED / "run-references"), f"--board={tmp_path}", "--json"]) == 0
    [scored_again] = json.loads(capsys.readouterr().out)["rankings"][0]["rows"]
    # The first answer is right only by the second reference.
    assert [(row["gold_edits"], row["correct_edits"]) for row in (saved, scored_again)] == [(2, 1)] * 2


def test_a_record_of_format_3_keeps_its_command(capsys):
    assert main(["leaderboard", f"--board={SAVED / 'board-3'}", "--json"]) == 0
    [row] = json.loads(capsys.readouterr().out)["rankings"][0]["rows"]
    assert (row["correction"]["f1"], row["corpus"]) == (1, "toy")
    assert row["commands"][0].startswith("spellbench run model=trigram")


def test_a_weighted_run_and_its_record_of_format_4(tmp_path, capsys):
    board = shutil.copytree(SAVED / "board-4", tmp_path / "board")
    assert main(["leaderboard", "add", str(SAVED / "run-weighted"), f"--board={board}", "--json"]) == 0
    [row] = json.loads(capsys.readouterr().out)["rankings"][0]["rows"]
    assert (row["correction"]["f1"], row["false_alarms_per_1000_words"]) == (1, 0)
    assert row["clean_sentences"] == pytest.approx(4 * 226.27, abs=0.1)


def test_a_mined_set():
    found = pair_sources.files(str(SAVED / "mined-set"))
    assert sorted((pair.written, len(pair.edits)) for pair in found.test) == [("", 0), ("2019-05-06", 1)]


def test_a_run_of_format_2_is_the_row_of_its_record_of_format_5(tmp_path, capsys):
    board = shutil.copytree(SAVED / "board-5", tmp_path / "board")
    for command in (["leaderboard"], ["leaderboard", "add", str(SAVED / "run-2")]):
        assert main([*command, f"--board={board}", "--json"]) == 0
        [row] = json.loads(capsys.readouterr().out)["rankings"][0]["rows"]
        assert (row["model"], row["gold_edits"], row["correction"]["f1"]) == ("ngram", 2, 1)
    assert len(list(board.glob("*/*.json"))) == 1


def test_a_training_of_format_2_counts_as_finished_only_for_its_own_settings(tmp_path, toy_file):
    folder = shutil.copytree(SAVED / "network-2", tmp_path / "network")
    command = [
        "train",
        f"corpus.path={toy_file}",
        "network.embedding_size=4",
        "network.max_epochs=1",
        f"output={folder}",
    ]
    assert main([*command, "network.hidden_size=4"]) == 0
    assert main([*command, "network.hidden_size=5"]) == 2
    assert not (folder / "model.safetensors").exists()  # the sample has no weights, and none were trained
