"""The steps towards the papers' protocols, on text whose words go together only by chance."""

import json
import random

import pytest

from helpers import run_records, write_files
from spellbench.cli.main import main

NOUNS = [
    *("cake", "lake", "cave", "wave", "goat", "boat", "coat", "horse", "house", "mouse", "bread", "thread", "tree"),
    *("river", "stone", "table", "cable", "window", "widow", "garden", "letter", "ladder", "bottle", "battle"),
    *("mountain", "fountain", "pencil", "doctor", "engine", "island", "ticket", "basket", "candle", "carpet"),
    *("forest", "helmet", "kitchen", "lemon", "mirror", "needle", "pillow", "rabbit", "sailor", "tunnel"),
]
# Nouns drawn at random all look like synonyms to the generator, so this text has no place for a semantic error.
REAL_WORDS = ["errors.kinds.semantic=0", "errors.kinds.realword=1"]


@pytest.fixture
def text(tmp_path):
    rng = random.Random(0)
    lines = ["The {} of the {} with the {} in the {}.".format(*rng.sample(NOUNS, 4)) for _ in range(1500)]
    return f"corpus.path={write_files(tmp_path, {'text.txt': chr(10).join(lines)}) / 'text.txt'}"


def test_each_step_towards_zribi_raises_the_score_and_leaked_rows_are_never_ranked(text, tmp_path, capsys):
    steps = "protocol=ours,dictionary-error-sentences,dictionary-leaked"
    english = [text, "corpus=file", "language=en", "errors.per_word=0.02", "split.test=0.3", "split.tuning=0.2"]
    arguments = [*english, *REAL_WORDS, "errors.use_dictionary=false", "model=unseen-trigram", "split.max_train=300"]
    ours, only_errors, leaked = run_records(tmp_path / "out", "experiment=zribi", steps, *arguments)
    assert ours["detection"]["f1"] + 0.05 < only_errors["detection"]["f1"] < leaked["detection"]["f1"]
    assert (only_errors["clean_sentences"], only_errors["gold_edits"]) == (0, ours["gold_edits"])
    assert [row["model"] for row in (only_errors, leaked)] == [
        "unseen-trigram",
        "unseen-trigram (test text in training)",
    ]
    [row] = [line for line in capsys.readouterr().out.partition("Beside")[2].splitlines() if "unseen-trigram" in line]
    assert row.split()[2:] == [*(f"{100 * r['detection']['f1']:.1f}" for r in (ours, only_errors, leaked)), "40.1"]

    board = tmp_path / "board"
    assert main(["leaderboard", "add", str(tmp_path / "out" / leaked["cell"]), f"--board={board}"]) == 2
    assert main(["leaderboard", "add", str(tmp_path / "out"), f"--board={board}"]) == 0
    assert [json.loads(file.read_text())["model"] for file in board.rglob("*.json")] == ["unseen-trigram"] * 2


def test_kims_rule_is_precise_only_with_the_originals_in_training(text, tmp_path):
    arguments = [text, "corpus=file", "language=en", *REAL_WORDS, "split.max_train=20", "model=kim-unrelated"]
    tiny, leaked = run_records(tmp_path / "out", "experiment=kim", "protocol=tiny,tiny-leaked", *arguments)
    assert [(row["sentences"], row["gold_edits"]) for row in (tiny, leaked)] == [(20, 20)] * 2
    assert (tiny["training_sentences"], leaked["training_sentences"]) == (20, 60)
    assert tiny["detection"]["precision"] < 0.4 < 0.7 < leaked["detection"]["precision"]


def test_sorokins_official_figures_stand_only_beside_the_official_set(data, tmp_path, capsys):
    small = ["corpus=ru-taiga", "lexicon=corpus", "model=identity", "model.name=reranker-competition"]
    run_records(tmp_path, f"data={data}", "experiment=sorokin", *small)
    rows = [line.split() for line in capsys.readouterr().out.partition("Beside")[2].splitlines()]
    assert {row[0]: row[-2] for row in rows if "reranker-competition" in row} == {
        "ru-spellrueval": "84.8",
        "ru-spellrueval-2016": "75.1",
    }
