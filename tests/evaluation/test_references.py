"""What counts as an edit, and against which reference."""

import json
import random
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import predictions, run_records, write_files
from spellbench import InputError, score
from spellbench.cli.main import main
from spellbench.evaluation.single_edits import single_edits

COUNTS = ("gold_edits", "proposed_edits", "correct_edits")
TOKENS = st.lists(st.sampled_from(["a", "lot", "alot", "the", "teh", "The", ",", "."]), max_size=8)


def counts(source, target, prediction, scheme="exact"):
    metrics = score([source], [target], [prediction], scheme)
    return [metrics[name] for name in COUNTS]


@pytest.mark.parametrize(
    ("source", "target", "prediction", "expected"),
    [
        ("Meanwile we ate.", "Meanwhile, we ate.", "Meanwhile we ate.", [2, 1, 1]),
        ("Meanwile we ate.", "Meanwhile, we ate.", "Meanwile, we ate.", [2, 1, 1]),
        ("He saw elefant.", "He saw an elephant.", "He saw elephant.", [2, 1, 1]),
        ("He saw the the dgo.", "He saw the dog.", "He saw the the dog.", [2, 1, 1]),
        ("Tea, adn cake", "Tea and cake", "Tea, and cake", [2, 1, 1]),
        ("Teh dgo barks", "The old dog, too, barks", "The dog barks", [6, 2, 2]),
        ("So sun rose", "So, the sun rose", "So the sun rose", [2, 1, 1]),
        ("He saw teh dog.", "He saw the dog.", "He saw, the dog.", [1, 2, 1]),
        ("It is big we say", "It is large, we say", "It is large we say", [2, 1, 1]),
        ("Thanks alot", "Thanks a lot!", "Thanks a lot", [2, 1, 1]),
        ("I can not go", "I cannot go", "I cane not go", [1, 1, 0]),
    ],
)
def test_a_fix_counts_beside_another_edit(source, target, prediction, expected):
    assert counts(source, target, prediction) == expected


@given(TOKENS, TOKENS)
def test_single_edits_rebuild_the_target(source, target):
    rebuilt = list(source)
    for start, end, first, last in reversed(single_edits(source, target)):
        rebuilt[start:end] = target[first:last]
    assert rebuilt == target


@pytest.mark.parametrize(
    "tokenised",
    [
        "She ca n't find {} cat 's second - hand bed , sadly .",
        "She can 't find {} cat ' s second-hand bed , sadly .",
        "She ca n’t find {} cat ’s second - hand bed , sadly .",
    ],
)
def test_tokenised_against_plain_text_makes_no_edits(tokenised):
    plain = "She can't find {} cat's second-hand bed, sadly."
    for source, target, output in [(tokenised, tokenised, plain), (plain, plain, tokenised), (plain, tokenised, plain)]:
        metrics = score([source.format("teh")], [target.format("the")], [output.format("the")])
        assert [metrics[name] for name in (*COUNTS, "right_sentences")] == [1, 1, 1, 1]
        assert "tokenised on one side" in metrics["notes"][0]


def test_real_edits_of_spaces_and_clitics_still_count():
    assert counts("I do n't know.", "I don't know.", "I don't know.") == [1, 1, 1]
    assert counts("a well known dgo 's .", "a well - known dog 's .", "a well-known dog's.") == [2, 2, 2]
    assert counts("`` Its here . ''", "`` It 's here . ''", '"It\'s here."') == [1, 1, 1]
    assert counts("we do n't .", "we do n't .", "we don't.", "spellrueval") == [0, 1, 0]


@pytest.mark.parametrize(
    ("source", "target", "prediction", "expected"),
    [
        ("他门在学效用iPhone看书。", "他们在学校用iPhone看书。", "他们在学效用iPhone看书。", [2, 1, 1]),
        ("こんにちわ、せかい", "こんにちは、せかい", "こんにちは、せがい", [1, 2, 1]),
        ("ฉันกินข่าวแล้ว", "ฉันกินข้าวแล้ว", "ฉันกินข้าวแล่ว", [1, 2, 1]),
    ],
)
def test_scripts_without_spaces_go_by_character(source, target, prediction, expected):
    assert counts(source, target, prediction) == expected


def test_a_sentence_counts_against_its_best_reference():
    assert counts("teh big cat", ["the big cat", "a large cat"], "a large cat") == [2, 2, 2]
    assert counts("teh big cat", ["a large cat", "the big cat"], "teh big cat") == [1, 0, 0]
    assert score(["fine", "teh"], [["fire", "fine"], "the"], ["fine", "the"])["sentence_accuracy"] == 1
    for targets in ([[]], [[None]], "a"):
        with pytest.raises(InputError, match="targets"):
            score(["a"], targets, ["a"])


def m2_block(words, by_annotator):
    lines = [f"S {' '.join(words)}"]
    for who, edits in enumerate(by_annotator):
        spans = [f"{at} {at + (kind != 'M')}|||{kind}:OTHER|||{new}" for at, (kind, new) in sorted(edits.items())]
        lines += [f"A {span}|||REQUIRED|||-NONE-|||{who}" for span in spans or ["-1 -1|||noop|||-NONE-"]]
    return "\n".join(lines) + "\n\n"


def test_the_counts_are_those_of_errant(tmp_path, capsys):
    pytest.importorskip("errant")
    rng, words = random.Random(0), [f"word{letter}" for letter in "abcdefghijkl"]
    kinds = [("R", "new"), ("R", "other"), ("M", "more"), ("U", "")]

    def edits():
        return {at: rng.choice(kinds) for at in range(0, len(words), 3) if rng.random() < 0.4}

    def applied(chosen):
        pieces = (chosen.get(at, ("M", "")) for at in range(len(words)))
        return " ".join(
            f"{new} {word}" if kind == "M" else new for word, (kind, new) in zip(words, pieces, strict=True)
        )

    gold = [[edits() for _ in range(rng.randint(1, 4))] for _ in range(400)]
    proposed = [edits() | dict(list(rng.choice(annotators).items())[1:]) for annotators in gold]
    files = {
        "gold.m2": "".join(m2_block(words, annotators) for annotators in gold),
        "proposed.m2": "".join(m2_block(words, [chosen]) for chosen in proposed),
        "proposed.txt": "\n".join(map(applied, proposed)),
    }
    program = [sys.executable, "-c", "from errant.commands.compare_m2 import main; main()"]
    theirs = subprocess.check_output([*program, "-hyp=proposed.m2", "-ref=gold.m2"], cwd=write_files(tmp_path, files))
    hits, false_alarms, misses = map(int, theirs.split(b"F0.5")[1].split()[:3])
    assert main(["score", f"--target={tmp_path}/gold.m2", f"--prediction={tmp_path}/proposed.txt", "--json"]) == 0
    ours = json.loads(capsys.readouterr().out)
    assert [ours[name] for name in COUNTS] == [hits + misses, hits + false_alarms, hits]
    assert min(hits, false_alarms, misses) > 100


@pytest.mark.parametrize(
    "arguments",
    [
        "--source s --target a --target b",
        "--source s --target both.m2",
        "--target both.m2",
        "--source both.m2",
        "--target alternatives.m2",
        "--target both.jsonl",
    ],
)
def test_score_and_compare_take_every_reference(tmp_path, monkeypatch, capsys, arguments):
    files = {"s": "see teh cat", "a": "see the cat", "b": "see a cat"}
    files["both.m2"] = m2_block(["see", "teh", "cat"], [{1: ("R", "the")}, {1: ("R", "a")}])
    files["alternatives.m2"] = m2_block(["see", "teh", "cat"], [{1: ("R", "the||a")}])
    files["both.jsonl"] = json.dumps({"source": files["s"], "references": [files["a"], files["b"]]})
    monkeypatch.chdir(write_files(tmp_path, files))
    for prediction in "ab":
        assert main(["score", *arguments.split(), "--prediction", prediction, "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["correction"]["f1"] == 1
    assert main(["compare", "a", "b", *arguments.split(), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["comparisons"][0]["metrics"]["correction.f1"]["difference"] == 0


def test_references_reach_the_threshold_the_record_and_the_leaderboard(tmp_path, toy, capsys):
    template = "The cook bakes the warm {} today."
    rows = [{"source": template.format("cakke"), "target": [template.format(w) for w in ("bread", "cake")]}]
    rows.append({"source": template.format("flour"), "target": [template.format("flour")]})
    lines = "".join(f"{json.dumps(row)}\n" for row in rows)
    write_files(tmp_path, {"set/train.jsonl": lines * 5, "set/test.jsonl": lines})
    arguments = [*toy, "model=trigram", f"dataset.path={tmp_path / 'set'}", "dataset.annotator=null,0"]
    every, first = run_records(tmp_path / "out", *arguments)
    assert (every["correction"]["f1"], first["correction"]["f1"]) == (1, 0)
    assert every["signature"] != first["signature"]
    assert [row["format"] for row in predictions(tmp_path / "out", every)] == [2, 1]
    assert main(["leaderboard", "add", str(tmp_path / "out"), f"--board={tmp_path / 'board'}"]) == 0
