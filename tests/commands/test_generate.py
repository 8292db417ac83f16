import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import datasets
import pytest

import spellbench
from helpers import ROOT, config, run_records, toy_documents, write_files
from spellbench.cli.main import main
from spellbench.data import pair_sources
from spellbench.data.pairs import Pair
from spellbench.generation.exports import FORMATS
from spellbench.pipeline.inputs import load_inputs
from spellbench.text.edits import Edit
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
ONLY_SPAWN = """
import multiprocessing, os, sys
import spellbench

if __name__ == "__main__":
    del os.fork
    multiprocessing.set_start_method("spawn")
    spellbench.generate(sys.argv[1:], config_dir=".")
else:
    open("a worker started", "w").close()
"""


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def targets(file):
    return [pair.target for pair in pair_sources.files(str(file)).test]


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
        return contents(tmp_path / name / "set")

    first = files("1", 1, "C.UTF-8")
    assert first == files("2", 3, "C")
    assert first["test.jsonl"] != files("3", 1, "C", "seed=2")["test.jsonl"]


def test_spawned_workers_make_the_same_set_with_a_users_own_kind(toy_file, tmp_path):
    write_files(tmp_path, {"stammer.py": OWN_KIND, "errors/stutter.yaml": OWN_CONFIG, "script.py": ONLY_SPAWN})
    arguments = [f"corpus.path={toy_file}", "errors=stutter", "errors.kinds.realword=1", "split.test=0"]
    subprocess.run([sys.executable, "script.py", *arguments, "workers=2", "output=spawned"], cwd=tmp_path, check=True)
    spellbench.generate([*arguments, f"output={tmp_path / 'alone'}"], str(tmp_path))
    assert (tmp_path / "a worker started").exists()
    assert contents(tmp_path / "spawned") == contents(tmp_path / "alone")


def test_a_worker_that_dies_is_one_line(toy_file, tmp_path):
    dying = OWN_KIND.replace('return " ".join', '__import__("os")._exit(9); return " ".join')
    write_files(tmp_path, {"dying.py": dying, "errors/stutter.yaml": OWN_CONFIG.replace("stammer", "dying")})
    arguments = [f"corpus.path={toy_file}", "errors=stutter", "workers=2", f"output={tmp_path / 'set'}"]
    with pytest.raises(spellbench.InputError, match="a worker ended early"):
        spellbench.generate(arguments, str(tmp_path))
    assert not (tmp_path / "set").exists()


def test_a_write_that_fails_is_one_line_and_leaves_the_old_set(toy_file, tmp_path, capsys):
    resource = pytest.importorskip("resource")
    arguments = ["generate", f"corpus.path={toy_file}", f"output={tmp_path}", "overwrite=true"]
    assert main(arguments) == 0
    before, limits = contents(tmp_path), resource.getrlimit(resource.RLIMIT_FSIZE)
    capsys.readouterr()
    resource.setrlimit(resource.RLIMIT_FSIZE, (len(before["test.jsonl"]) * 3 // 4, limits[1]))  # train.* still fits
    try:
        status = main([*arguments, "seed=2"])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert capsys.readouterr().err == f"spellbench: {tmp_path}: cannot write the set here (File too large)\n"
    assert (status, contents(tmp_path)) == (2, before)


def test_no_moment_of_replacing_a_set_shows_a_part_of_one_and_a_failure_is_undone(toy_file, tmp_path, monkeypatch):
    arguments = [f"corpus.path={toy_file}", f"output={tmp_path}", "overwrite=true"]
    spellbench.generate(arguments)
    before, replace, seen = contents(tmp_path), Path.replace, []

    def full_at_the_last_file(source, target):
        seen.append({file.name for file in tmp_path.iterdir()})
        if len(seen) == 2 * len(before):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", full_at_the_last_file)
    with pytest.raises(spellbench.InputError, match="No space left"):
        spellbench.generate([*arguments, "seed=2"])
    assert contents(tmp_path) == before
    readable = [names for names in seen if any(name.startswith("test.") for name in names)]
    assert all(names >= {"card.json", "train.jsonl", "test.jsonl"} for names in readable)


def test_a_training_set_has_all_the_text_or_a_share_and_a_validation_split_apart(toy_file, tmp_path, capsys):
    assert main(["generate", f"corpus.path={toy_file}", "split.test=0", f"output={tmp_path / 'all'}"]) == 0
    assert "keeps no text back" in capsys.readouterr().out
    files = {f"{part}.{ending}" for part in ("train", "validation") for ending in ("jsonl", "tokens.json")}
    assert contents(tmp_path / "all").keys() == files | {"README.md", "card.json"}
    loaded = datasets.load_dataset(str(tmp_path / "all"), cache_dir=str(tmp_path))
    train, validation = (set(loaded[part]["target"]) for part in ("train", "validation"))
    assert train | validation == {text for document in toy_documents() for text in document.texts}
    assert (train & validation, len(validation)) == (set(), pytest.approx(0.02 * 1600, abs=10))

    for limit, size in (("split.tuning=0.25", 400), ("split.max_tuning=70", 70)):
        arguments = [f"corpus.path={toy_file}", "split.test=0", "split.validation=0", limit, "overwrite=true"]
        splits = spellbench.generate([*arguments, f"output={tmp_path / 'all'}"])["splits"]
        assert {name: part["sentences"] for name, part in splits.items()} == {"train": size}
    assert not list((tmp_path / "all").glob("validation.*"))


@pytest.mark.parametrize("keeping", ["+corpus.kept_back={tuning:0.1,test:0.2}", "+corpus.exclude_sets=[SET]"])
def test_a_training_set_has_no_sentence_that_the_corpus_keeps_for_tests(toy_file, tmp_path, monkeypatch, keeping):
    monkeypatch.chdir(tmp_path)
    spellbench.generate([f"corpus.path={toy_file}", *[keeping] * ("SET" not in keeping), "output=SET"])
    spellbench.generate([f"corpus.path={toy_file}", keeping, "split.test=0", "output=TRAINING"])
    tested = {*targets("SET/train.jsonl"), *targets("SET/test.jsonl")}
    trained = {*targets("TRAINING/train.jsonl"), *targets("TRAINING/validation.jsonl")}
    assert min(len(tested), len(trained)) > 300
    assert tested.isdisjoint(trained)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("split.test=0 split.tuning=0", "both 0"),
        ("split.test=0 floors=true", "split.test=0 makes none"),
        ("split.validation=0.1", "a share of a training set"),
        ("split.max_test=auto", "split.max_test must be a whole number"),
    ],
)
def test_settings_that_make_no_set_are_named(tmp_path, overrides, message):
    with pytest.raises(spellbench.InputError, match=message):
        spellbench.generate([*overrides.split(), f"output={tmp_path}"])


def test_token_labels_mark_each_token_of_an_error_and_no_neighbour():
    edits = (Edit(0, 3, "It's", "mined"), Edit(12, 16, "known", "realword"), Edit(18, 27, "together", "split"))
    row = json.loads(FORMATS["tokens"]["tokens.json"](Pair("1", "", "Its (a well-know) to gether.", "", edits)))
    assert row["tokens"] == ["Its", "(", "a", "well", "-", "know", ")", "to", "gether", "."]
    assert row["ner_tags"] == ["I-ERROR", "O", "O", "O", "O", "I-ERROR", "O", "I-ERROR", "I-ERROR", "O"]


def test_a_set_says_when_its_floors_were_not_scored(made):
    folder, card = made
    assert (card["floors"], card["shortcuts"]) == ({}, [])
    assert "not checked for shortcuts" in (folder / "README.md").read_text()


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
