"""Top-k, marks, breakdowns and curves, on sentences small enough to count by eye."""

import pytest

from spellbench import Finding, score
from spellbench.evaluation.counts import Counts
from spellbench.evaluation.findings import accepted, apply_findings, gains, verdict_on
from spellbench.evaluation.marks import breakdowns, marks_of
from spellbench.evaluation.references import References
from spellbench.evaluation.schemes import SCHEMES
from spellbench.evaluation.threshold import precision_recall_curve
from spellbench.text.edits import Edit

SOURCE, TARGET = "a peace of caek is here too day and there alot", "a piece of cake is here today and there a lot"
FINDINGS = [
    Finding(2, 7, 0.9, ("piece",)),
    Finding(11, 15, 0.7, ("cask", "calk", "caw", "cake")),
    Finding(19, 23, 0.8, ("hear",)),
    Finding(42, 46, 0.2, ("a lot",)),
]
REFERENCE = References(SOURCE, [TARGET], SCHEMES["exact"])


def test_figures_marks_and_breakdowns():
    verdict = verdict_on(REFERENCE, apply_findings(SOURCE, FINDINGS[:3]), FINDINGS[:3], True, Counts())
    metrics = verdict.counts.metrics()
    assert metrics["top_k"] == {"1": 0.25, "3": 0.25, "5": 0.5}
    assert metrics["correction"]["f05"] == pytest.approx(1.25 * (1 / 3) * (1 / 4) / (0.25 / 3 + 1 / 4))

    counts = {"peace": 500, "here": 5, "too day": 40}
    marks = marks_of(verdict, [Edit(2, 7, "piece", "homophone")], lambda text: counts.get(text, 0), True)
    assert [(SOURCE[mark.start : mark.end], mark.outcome, mark.kind, mark.right, mark.proposed) for mark in marks] == [
        ("peace", "hit", "homophone", "piece", "piece"),
        ("caek", "wrong fix", "nonword", "cake", "cask"),
        ("here", "false alarm", "realword", None, "hear"),
        ("too day", "miss", "split", "today", None),
        ("alot", "miss", "merge", "a lot", None),
    ]
    by = breakdowns([marks], [verdict.counts], [11], corrects=True)
    assert {kind: own["detection"]["recall"] for kind, own in by["kind"].items()} == {
        "homophone": 1,
        "merge": 0,
        "nonword": 1,
        "split": 0,
    }
    assert {name: own["gold_edits"] for name, own in by["frequency"].items()} == {
        "0": 2,
        "1-9": 0,
        "10-99": 1,
        "100-999": 1,
    }
    assert by["frequency"]["0"]["detection"] == {"precision": 1, "recall": 0.5, "f1": pytest.approx(2 / 3)}
    assert list(by["length"]) == ["11-20"]


@pytest.mark.parametrize(("task", "points"), [("detection", 3), ("correction", 2)])
def test_each_point_of_a_curve_is_what_its_threshold_would_score(task, points):
    curve = precision_recall_curve(gains(REFERENCE, FINDINGS), 4, task)
    assert len(curve) == points
    for threshold, precision, recall in curve:
        direct = score([SOURCE], [TARGET], [apply_findings(SOURCE, accepted(FINDINGS, threshold)).text])[task]
        assert (precision, recall) == (direct["precision"], direct["recall"])


@pytest.mark.parametrize("scheme", SCHEMES)
def test_what_nobody_can_see_is_no_edit(scheme):
    metrics = score(
        ["don't co\xadoperate \u200fcafe\u0301"], ["don’t\xa0cooperate café"], ["don't cooperate café"], scheme
    )
    assert (metrics["gold_edits"], metrics["proposed_edits"]) == (0, 0)
