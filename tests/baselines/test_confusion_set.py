import math

import pytest

from helpers import corpus, corrected, findings, fitted, training


def test_the_odds_are_prior_times_evidence_that_does_not_overlap(tmp_path):
    (tmp_path / "sets.csv").write_text("peace,piece\nabsent,missing\n")
    on = training(corpus(["x piece cake"] * 30 + ["x peace 1"] * 20), [])
    model = fitted("confusion-set", on, sets=str(tmp_path / "sets.csv"))
    [found] = findings(model, "x Peace cake")
    # Every telling feature tests the word on the right, so only one of them may count.
    likelihoods = (30 + 0.6) / 31, 0.6 / 21
    assert found.score == pytest.approx(math.log(30 / 20 * likelihoods[0] / likelihoods[1]))
    assert found.suggestions == ("piece",)
    assert findings(model, "x peace 1") == []
    assert on.notes == ["1 confusion sets whose words the corpus has"]


def test_sets_are_derived_when_none_are_given():
    text = "The cook bakes the warm {} with a sweet bread today."
    assert corrected(fitted("confusion-set"), text.format("lake")) == text.format("cake")
