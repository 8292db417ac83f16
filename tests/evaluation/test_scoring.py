import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import REFERENCE
from spellbench import score
from spellbench.evaluation.alignment import align
from spellbench.evaluation.counts import Counts
from spellbench.evaluation.references import GoldEdits
from spellbench.evaluation.schemes import SCHEMES
from spellbench.evaluation.scoring import identifying, ranks_with_current
from spellbench.evaluation.signature import Signature
from spellbench.evaluation.threshold import best_threshold
from spellbench.text.edits import apply_edits

COUNTS = ("gold_edits", "proposed_edits", "correct_edits")
WORDS = st.lists(st.sampled_from(["a", "b", "ab", "ba", "abc"]), max_size=8)


def test_a_worked_example():
    rows = [
        ("a peace of cake", "a piece of cake", "a piece of cake"),  # corrected
        ("there dog is hear", "their dog is here", "the dog is hear"),  # one found but miscorrected, one missed
        ("all is well", "all is well", "all is will"),  # a false alarm
        ("so it goes", "so it goes", "so it goes"),
        ("fine too", "fine too", "fine too"),
    ]
    metrics = score(*zip(*rows, strict=True))
    assert metrics["detection"] == pytest.approx({"precision": 2 / 3, "recall": 2 / 3, "f1": 2 / 3, "f05": 2 / 3})
    assert metrics["correction"] == pytest.approx({"precision": 1 / 3, "recall": 1 / 3, "f1": 1 / 3, "f05": 1 / 3})
    assert (metrics["sentence_accuracy"], metrics["false_alarm_rate"]) == pytest.approx((3 / 5, 1 / 3))


@pytest.mark.parametrize("rows", [[], [("a", "a", "a")], [("a", "b", "a")], [("", "", "")]])
def test_empty_denominators_give_zero(rows):
    metrics = score(*([row[column] for row in rows] for column in range(3)))
    assert metrics["correction"] == metrics["detection"] == {"precision": 0, "recall": 0, "f1": 0, "f05": 0}
    assert metrics["false_alarm_rate"] == (0 if metrics["clean_sentences"] else None)


@pytest.mark.parametrize(("scheme", "expected"), [("exact", [2, 1, 0]), ("spellrueval", [1, 1, 1])])
def test_only_the_exact_scheme_sees_case_and_punctuation(scheme, expected):
    metrics = score(["ищо раз."], ["Ещё раз"], ["еще раз."], scheme)
    assert [metrics[name] for name in COUNTS] == expected


def test_neighbouring_errors_are_cut_apart():
    source, target = "кто то ищо сделал тоже", "кто-то еще сделал то же"
    edits = SCHEMES["spellrueval"].edits(source, target)
    assert [(source[e.start : e.end], e.replacement) for e in edits] == [
        ("кто то", "кто-то"),
        ("ищо", "еще"),
        ("тоже", "то же"),
    ]
    assert apply_edits(source, edits) == target


@pytest.mark.parametrize(
    ("flags", "flagged", "detected"),
    [([(2, 7)], 1, 1), ([(3, 4), (5, 6)], 1, 1), ([(0, 15)], 1, 0), ([(0, 1), (2, 7)], 2, 1)],
)
def test_a_flag_counts_only_within_an_error(flags, flagged, detected):
    counts = (
        GoldEdits("a peace of cake", "a piece of cake", SCHEMES["exact"]).judge("a peace of cake", flags, False).counts
    )
    assert (counts.flagged_spans, counts.detected_edits) == (flagged, detected)
    assert counts.right_sentences == (flagged == detected)


@given(WORDS, WORDS, WORDS)
def test_changes_rebuild_the_target_and_counts_are_bounded(source, target, prediction):
    rebuilt = list(source)
    for start, end, other_start, other_end in reversed(align(source, target)):
        rebuilt[start:end] = target[other_start:other_end]
    assert rebuilt == target
    counts = GoldEdits(" ".join(source), " ".join(target), SCHEMES["exact"]).judge(" ".join(prediction)).counts
    assert counts.correct_edits <= counts.detected_edits <= min(counts.gold_edits, counts.proposed_edits)


def test_sentences_that_swamp_the_official_script_are_scored():
    source = [f"w{number % 700}" for number in range(20_000)]
    target = ["x" if number % 100 == 50 else word for number, word in enumerate(source)]
    metrics = score([" ".join(source), "a " * 60], [" ".join(target), "b " * 60], [" ".join(target), "a " * 60])
    assert [metrics[name] for name in COUNTS] == [260, 200, 200]


def test_the_official_spellrueval_counts():
    rows = list(map(json.loads, (REFERENCE / "spellrueval-counts.jsonl").read_text(encoding="utf-8").splitlines()))
    same = 0
    for row in rows:
        scored = score([row["source"]], [row["target"]], [row["prediction"]], "spellrueval")
        ours, official = ([counts[name] for name in COUNTS] for counts in (scored, row))
        assert ours in [official, *row.get("other_counts", [])], row
        same += ours == official
    assert same > 0.98 * len(rows)


@given(st.lists(st.tuples(st.integers(0, 6).map(float), st.booleans()), max_size=15))
def test_the_threshold_is_as_good_as_any(found):
    gold = 1 + sum(right for _, right in found)

    def f1(threshold):
        kept = [right for value, right in found if value >= threshold]
        return 2 * sum(kept) / (len(kept) + gold)

    chosen = best_threshold(
        [(v, Counts(correct_edits=right, proposed_edits=1)) for v, right in found], gold, "correction.f1"
    )
    assert f1(chosen) == max(map(f1, [-math.inf, *range(8)]))


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("shape", "’\u02bc\u02bb\uff07")
def test_the_shape_of_an_apostrophe_makes_no_edit(scheme, shape):
    source, target = "'Tis м'яч, goin' to teh gate, don't .", "'Tis м'яч, goin' to the gate, don't ."
    for sides in ([source, target, target.replace("'", shape)], [source.replace("'", shape), target, target]):
        result = score(*([side] for side in sides), scheme)
        assert [result[name] for name in COUNTS] == [1, 1, 1]
    [edit] = SCHEMES[scheme].edits(source.replace("'", shape), target)
    assert source[edit.start : edit.end] == "teh"


@pytest.mark.parametrize("joint", ["' ", " '", " ' ", "’ ", "\u02bc "])
@pytest.mark.parametrize("opening", ["L'eau", "Jusqu'à l'aube qu'on", "Dell'anno", "Vent'anni nient'altro", "S'il n'y"])
def test_a_tokenised_elision_makes_no_edit(opening, joint):
    tokenised = opening.replace("'", joint)
    result = score([f"{opening} vint ici."], [f"{opening} vient ici."], [f"{tokenised} vient ici ."])
    assert [result[name] for name in COUNTS] == [1, 1, 1]
    result = score([f"{tokenised} vint ici ."], [f"{tokenised} vient ici ."], [f"{opening} vient ici."])
    assert [result[name] for name in COUNTS] == [1, 1, 1]


@pytest.mark.parametrize(
    ("source", "target"), [("Voici l' eau.", "Voici l'eau."), ("The boys'toys fell .", "The boys' toys fell .")]
)
def test_a_space_that_no_tokeniser_made_is_still_an_error(source, target):
    assert score([source], [target], [source])["gold_edits"] > 0


@pytest.mark.parametrize(
    ("language", "scheme", "scorer", "is_ranked"),
    [("en", "exact", "3", True), ("en", "exact", "2", False), ("fr", "exact", "3", False), ("fr", "exact", "4", True)],
)
def test_an_earlier_record_is_ranked_only_where_its_scorer_counted_alike(language, scheme, scorer, is_ranked):
    assert ranks_with_current(Signature("s", "t", "none", "no", language, scheme, scorer, "1")) == is_ranked


@pytest.mark.parametrize(("language", "names"), [("en", 1), ("fr", 2)])
def test_a_new_record_replaces_only_an_earlier_one_that_it_would_rank_with(language, names):
    signatures = [Signature("s", "t", "none", "no", language, "exact", scorer, "1") for scorer in "34"]
    assert len({identifying(str(signature)) for signature in signatures}) == names
