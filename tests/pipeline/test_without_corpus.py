"""Systems that read no training text."""

import json
import shutil

import pytest

from checkpoints import tiny_checkpoint
from helpers import ROOT, config, run_records, toy_pairs, write_files, write_pairs
from spellbench.cli.main import main
from spellbench.pipeline.corpus_use import with_corpus_use
from spellbench.pipeline.inputs import READS_CORPUS


@pytest.fixture
def pairs(tmp_path):
    for name, seed in (("train", 5), ("test", 6)):
        write_pairs(tmp_path / "pairs" / f"{name}.tsv", toy_pairs(["nonword"], seed=seed, count=20))
    return f"dataset.path={tmp_path / 'pairs'}"


def test_a_pretrained_masked_lm_needs_no_corpus_and_takes_its_words_from_the_wide_lexicon(tmp_path, pairs):
    model = ["model=mlm", f"model.checkpoint={tiny_checkpoint(tmp_path / 'lm', 'bert', 'wordpiece')}"]
    [row] = run_records(tmp_path / "out", *model, "model.backend=torch", pairs)
    assert "train:none|pretrained:yes" in row["signature"]
    assert (row["training_sentences"], row["word_lists"][0]) == (0, "the wide lexicon")
    assert row["correct_edits"] > 0
    assert "frequency" not in row["by"]
    assert main(["run", *model, pairs, "corpus.path=no-such-file"]) == 2


@pytest.mark.parametrize(
    ("overrides", "reads"),
    [
        ("model=mlm dataset=en-zesch", False),
        ("model=mlm dataset=en-zesch lexicon=corpus", True),
        ("model=mlm dataset=en-zesch analyser=crf", True),
        ("model=mlm dataset=en-zesch language=ko", True),  # which wordfreq has no usable list of
        ("model=mlm dataset=de-zesch", True),
        ("model=mlm dataset=realword", True),
        ("model=mlm dataset=realword model.reads_corpus=false", False),
        ("model=hunspell dataset=realword", False),
        ("model=trigram dataset=en-zesch", True),
    ],
)
def test_who_reads_the_corpus(overrides, reads):
    assert with_corpus_use(config(*overrides.split())).get(READS_CORPUS, True) == reads


def test_such_a_row_stands_beside_every_row_on_the_same_test_pairs(tmp_path, toy_file, pairs, capsys):
    other = write_files(tmp_path, {"other.txt": toy_file.read_text()[:20_000]}) / "other.txt"
    run_records(tmp_path / "a", "model=trigram", f"corpus.path={toy_file},{other}", pairs)
    run_records(tmp_path / "b", "model=memory", pairs)
    run_records(tmp_path / "c", "model=command", "model.command=cat", pairs)
    board = f"--board={tmp_path / 'board'}"
    assert main(["leaderboard", "add", *(str(tmp_path / run) for run in "abc"), board]) == 0
    capsys.readouterr()
    assert main(["leaderboard", board, "--json"]) == 0
    found = [
        (
            [(row["model"], row["reads_corpus"]) for row in ranking["rows"]],
            [row["model"] for row in ranking["unranked"]],
        )
        for ranking in json.loads(capsys.readouterr().out)["rankings"]
    ]
    assert found == [([("trigram", True), ("memory", False)], ["command"])] * 2 + [([("command", False)], ["memory"])]
    assert main(["leaderboard", board, "--dataset", "pairs"]) == 0
    assert capsys.readouterr().out.count("memory °") == 3


def test_an_earlier_record_of_such_a_system_is_still_its_row(tmp_path, data, capsys):
    [shipped] = (ROOT / "outputs" / "leaderboard" / "en-jfleg").glob("identity-*.json")
    (tmp_path / "board" / "en-jfleg").mkdir(parents=True)
    shutil.copy(shipped, tmp_path / "board" / "en-jfleg")
    shutil.copytree(data / "errors" / "en-jfleg", tmp_path / "data" / "errors" / "en-jfleg")
    run_records(tmp_path / "run", "model=identity", "dataset=en-jfleg", f"data={tmp_path / 'data'}")
    assert main(["leaderboard", "add", str(tmp_path / "run"), f"--board={tmp_path / 'board'}"]) == 0
    assert [path.name for path in (tmp_path / "board").glob("*/*.json")] == [shipped.name]
