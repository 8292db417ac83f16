import json
import os
import subprocess
import sys

import datasets
import pytest

import spellbench
from helpers import ROOT, config, run_records, toy_documents
from spellbench.cli.main import main
from spellbench.data import pair_sources
from spellbench.pipeline.inputs import load_inputs
from spellbench.text.tokens import token_texts

MIXED = ["errors=realword", "errors.kinds.semantic=1", "errors.kinds.nonword=1", "errors.kinds.merge=1"]
OWN_KIND = """
from spellbench import ErrorKind

class Stutter(ErrorKind):
    def __init__(self, times):
        self.times = times

    def wrong_text(self, sentence, position, rng):
        return " ".join([sentence.tokens[position].text] * self.times)
"""
OWN_CONFIG = """
defaults: [custom, _self_]
name: stutter
kinds:
  stutter: {_target_: stammer.Stutter, weight: 1, times: 2}
"""


@pytest.fixture(scope="module")
def made(tmp_path_factory, toy_file):
    folder = tmp_path_factory.mktemp("set")
    return folder, spellbench.generate([f"corpus.path={toy_file}", *MIXED, f"output={folder}"])


def test_every_format_holds_the_same_pairs(made, tmp_path):
    folder, card = made
    pairs = pair_sources.files(str(folder)).test
    texts = [(pair.source, pair.target) for pair in pairs]
    assert len(pairs) == card["splits"]["test"]["sentences"] > 200

    parallel = pair_sources.parallel(str(folder / "test.src"), str(folder / "test.tgt"), None, None, None)
    for found in (parallel, pair_sources.files(str(folder / "test.tsv"))):
        assert [(pair.source, pair.target) for pair in found.test] == texts
    from_m2 = pair_sources.files(str(folder / "test.m2")).test
    assert [(p.source.split(), p.target.split()) for p in from_m2] == [tuple(map(token_texts, pair)) for pair in texts]
    loaded = datasets.load_dataset(str(folder), cache_dir=str(tmp_path))
    assert list(loaded["test"]) == list(map(json.loads, (folder / "test.jsonl").read_text().splitlines()))
    assert set(loaded) == {"train", "test"}


def test_the_card_tells_how_the_set_was_made(made, toy_file):
    folder, card = made
    kinds = [edit.type for pair in pair_sources.files(str(folder)).test for edit in pair.edits]
    assert card["splits"]["test"]["errors_by_kind"] == {kind: kinds.count(kind) for kind in set(kinds)}
    readme = (folder / "README.md").read_text()
    assert all(text in readme for text in [card["corpus"]["fingerprint"], card["examples"][0]["source"], '"merge": 1'])
    assert str(toy_file.parent) not in readme


def test_a_run_reads_the_set_and_agrees_with_its_context_free_score(made, toy_file, tmp_path):
    folder, card = made
    [record] = run_records(tmp_path, f"corpus.path={toy_file}", f"dataset.path={folder}", "model=rare-word")
    assert "generator:1" in record["signature"]
    assert record["detection"]["f1"] == pytest.approx(card["context_free_f1"]["rare-word"], abs=0.02)


def test_run_and_generate_make_the_same_pairs(made, toy_file):
    shares = ["split.tuning=0.1", "split.test=0.2", "dataset=generated"]
    in_memory = load_inputs(config("corpus=file", f"corpus.path={toy_file}", *MIXED, *shares)).errors
    assert in_memory.test == pair_sources.files(str(made[0])).test


def test_the_same_bytes_whatever_the_workers_locale_hash_seed_or_place(tmp_path):
    text = "\n".join(toy_documents(3, 1, 6000)[0].texts).replace("today", "déjà")

    def files(name, workers, locale, *more):
        (tmp_path / name).mkdir()
        (tmp_path / name / "text.txt").write_text(text, encoding="utf-8")
        settings = {"PYTHONHASHSEED": name, "LC_ALL": locale, "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
        arguments = [
            f"corpus.path={tmp_path / name / 'text.txt'}",
            *MIXED,
            "split.test=0.9",
            f"workers={workers}",
            *more,
        ]
        command = [sys.executable, "-m", "spellbench", "generate", *arguments, "output=set"]
        environment = os.environ | settings | {"SPELLBENCH_CACHE": "cache"}
        subprocess.run(command, cwd=tmp_path / name, env=environment, check=True, capture_output=True)
        return {file.name: file.read_bytes() for file in (tmp_path / name / "set").iterdir()}

    first = files("1", 1, "C.UTF-8")
    assert first == files("2", 3, "C")
    assert first["test.jsonl"] != files("3", 1, "C", "seed=2")["test.jsonl"]


def test_other_files_are_not_overwritten_unasked(toy_file, tmp_path, capsys):
    (tmp_path / "README.md").write_text("mine")
    arguments = ["generate", f"corpus.path={toy_file}", f"output={tmp_path}"]
    assert (main(arguments), (tmp_path / "README.md").read_text()) == (2, "mine")
    assert (main([*arguments, "overwrite=true"]), main(arguments), main([*arguments, "seed=2"])) == (0, 0, 2)
    assert "rarest word has a detection F1" in capsys.readouterr().out


def test_a_users_own_kind(toy_file, tmp_path):
    (tmp_path / "errors").mkdir()
    (tmp_path / "stammer.py").write_text(OWN_KIND)
    (tmp_path / "errors" / "stutter.yaml").write_text(OWN_CONFIG)
    arguments = [f"corpus.path={toy_file}", "errors=stutter", f"output={tmp_path / 'set'}"]
    assert main(["generate", "--config-dir", str(tmp_path), *arguments]) == 0
    edits = [(pair.source, edit) for pair in pair_sources.files(str(tmp_path / "set")).test for edit in pair.edits]
    assert len(edits) > 100
    assert all(source[edit.start : edit.end].split() == [edit.replacement] * 2 for source, edit in edits)


def test_the_filter_drops_what_makes_sense_and_the_runner_warns(toy_file, toy_network, tmp_path, capsys):
    def same_topic_share(name, *more):
        card = spellbench.generate(
            [f"corpus.path={toy_file}", "errors=confusion-set", *more, f"output={tmp_path / name}"]
        )
        pairs = pair_sources.files(str(tmp_path / name)).test
        wrong = [pair.source[edit.start : edit.end] for pair in pairs for edit in pair.edits]
        assert len(wrong) > 20
        return sum(word in ("often", "again") for word in wrong) / len(wrong), card["filter"]

    (tmp_path / "sets").write_text("often,again\ncake,goat\n")
    sets = f"errors.sets={tmp_path / 'sets'}"
    assert same_topic_share("plain", sets)[0] > 0.3
    share, judge = same_topic_share(
        "filtered", sets, f"errors.filter.checkpoint={toy_network}", "errors.filter.margin=2"
    )
    assert (share, judge["checkpoint"]) == (0, toy_network.name)

    arguments = [f"corpus.path={toy_file}", f"dataset.path={tmp_path / 'filtered'}", f"model.checkpoint={toy_network}"]
    [record] = run_records(tmp_path / "run", "model=mlm-local", *arguments)
    assert "also chose this set's errors" in record["model_notes"][-1]
    assert "warning" in capsys.readouterr().err


@pytest.mark.parametrize("file", sorted((ROOT / "conf" / "dataset").glob("spellbench-v*")), ids=lambda file: file.stem)
def test_every_set_of_the_standard_suite_is_pinned(file):
    assert len(config(f"dataset={file.stem}")["dataset"]["fingerprint"]) == 24


def test_the_smallest_set_of_the_second_suite_is_as_pinned_and_needs_context(data, tmp_path):
    arguments = [f"data={data}", "dataset=spellbench-v2-sr-semantic", "model=memory,no-context"]
    memory, no_context = run_records(tmp_path, *arguments)
    assert memory["correction"]["f1"] <= 0.05
    assert no_context["correction"]["f1"] <= 0.15


def test_the_standard_suite_is_as_pinned_and_its_matched_set_has_no_shortcut(tmp_path):
    records = run_records(tmp_path / "all", "experiment=spellbench-v1", "model=random,rare-word")
    f1 = {
        (record["model"], record["dataset"].removeprefix("spellbench-v1-")): record["detection"]["f1"]
        for record in records
    }
    assert abs(f1["rare-word", "semantic-matched"] - f1["random", "semantic-matched"]) < 0.05
    assert f1["rare-word", "semantic"] > f1["random", "semantic"] + 0.05
    [changed] = run_records(
        tmp_path / "other", "dataset=spellbench-v1-realword", "model=identity", "errors.min_count=9", status=2
    )
    assert "not as the pinned" in changed["error"]
