"""The rule for best and tied, and the terms on which results meet."""

from pathlib import Path

import numpy as np
import pytest

from spellbench.evaluation.counts import Counts, figures_of
from spellbench.evaluation.signature import Signature
from spellbench.evaluation.statistics import SIGNIFICANCE, is_significant, p_value
from spellbench.reporting.verdict import verdicts
from spellbench.results.result import Result
from spellbench.results.standings import Standings
from spellbench.results.systems import System, systems_in_run
from spellbench.results.terms import notes_on, unequal_terms

F1 = "correction.f1"
SIGNATURE = Signature("set", "test", "text", "no", "en", "exact", "3", "none")


def result(name, right=(), signature=SIGNATURE, config=None, **fields):
    """Of 100 sentences with an error, it mends those of `right` and spoils the rest, so its F1 is their share."""
    rows = [Counts(1, gold_edits=1, proposed_edits=1, correct_edits=int(at in right)) for at in range(100)]
    record = {"model": name, "dataset": "set", "seed": 1, **figures_of(rows), **fields}
    made = Result(record, signature, np.array(rows), Path(name))
    made.config = config or {}
    return made


def standings(**right):
    return Standings([System({"model": name}, [result(name, mended)]) for name, mended in right.items()], F1)


def test_every_system_is_tested_against_the_best_and_the_rest_among_themselves():
    # `worse` loses eight sentences to the best and wins none. `elsewhere` is lower still, but errs in other sentences.
    found = standings(last=range(5), worse=range(50), best=range(58), elsewhere=range(51, 100), near=range(49))
    assert [(system.name(), found.ranks[system], found.mark(system)) for system in found.order] == [
        *(("best", 1, "best"), ("worse", 3, ""), ("elsewhere", 1, "tie"), ("near", 3, ""), ("last", 5, ""))
    ]
    assert list(map(found.is_tied, found.order)) == [True] * 4 + [False]


@pytest.mark.parametrize(
    ("right", "marks"),
    [({"a": range(9), "b": range(9)}, ["best", "best"]), ({"a": (), "b": ()}, ["", ""]), ({"a": range(9)}, [""])],
)
def test_equal_figures_are_both_best_and_nothing_is_won_alone_or_with_0(right, marks):
    found = standings(**right)
    assert list(map(found.mark, found.order)) == marks


def test_a_system_that_saw_the_test_text_takes_no_part():
    leaked = result("leaked", range(100), SIGNATURE._replace(train="with-test-text-1"))
    systems = [System({"model": own.record["model"]}, [own]) for own in (leaked, result("honest", range(5)))]
    assert [system.name() for system in Standings(systems, F1).order] == ["honest"]


def test_the_quick_verdict_is_that_of_the_whole_test_whichever_way_round():
    rng, verdicts = np.random.default_rng(1), set()
    for _ in range(40):
        first, second = (result("m", set(np.flatnonzero(rng.random(100) < share))).counts for share in (0.6, 0.45))
        p = p_value(first, second, F1)
        assert (p_value(second, first, F1), is_significant(second, first, F1)) == (p, p < SIGNIFICANCE)
        verdicts.add(p < SIGNIFICANCE)
    assert verdicts == {True, False}


def test_a_scorer_and_its_settings_choose_the_system_and_set_no_condition():
    def cell(name, right, order, **fields):
        return result(name, right, overrides={"model": "channel", "scorer": name, "scorer.order": order}, **fields)

    cells = [cell("ngram", range(mended), order, family="n-gram") for mended, order in ((10, "2"), (30, "3"))]
    cells += [cell("mine", range(mended), order) for mended, order in ((90, "2"), (20, "3"))]
    [line] = verdicts(systems_in_run(cells))
    assert line.startswith(
        "Winner: mine scorer.order=2 (90.0) over n-gram (ngram scorer.order=3, 30.0) in correction F1;"
    )


def test_the_terms_are_the_correctors_settings_that_both_have_and_not_the_scorers():
    wide = {"candidates": "wide", "channel": "fitted", "shortlist": 32, "scorer": {"threshold": 1}}
    results = [
        result("a", config={"model": wide}),
        result("b", config={"model": {"candidates": "wide", "channel": "fitted", "shortlist": 32, "order": 3}}),
        result("cascade", config={"model": {"candidates": 15}}),
    ]
    assert unequal_terms(results) == {}
    results.append(result("c", config={"model": wide | {"candidates": "near", "scorer": {"threshold": 2}}}))
    assert notes_on(results, lambda own: own.record["model"]) == [
        "Unequal corrector: candidates=wide (a, b); candidates=near (c)."
    ]
    # A record that is older than a setting had it off.
    older = result("d", config={"model": {"candidates": "wide", "channel": "fitted"}})
    assert list(unequal_terms([results[0], older])) == ["prefilter"]


def test_text_lexicon_word_lists_and_weights_are_named_and_no_folder_is():
    plain = {"lexicon": {"min_count": 3, "word_lists": []}}
    own = {"lexicon": {"min_count": 3, "word_lists": ["/home/me/terms.txt"]}}
    weights = [{"checkpoint": "some/model", "revision": "abc"}]
    results = [result(name, config=plain, corpus="wiki") for name in "abc"]
    results.append(
        result("d", (), SIGNATURE._replace(train="other"), own, word_lists=["terms.txt"], pretrained=weights)
    )
    assert notes_on(results, lambda own: own.record["model"]) == [
        "Unequal pretrained weights: some/model at abc (d); none (the others).",
        "Unequal training text: text other (d); wiki text (the others).",
        "Unequal lexicon: word_lists=[terms.txt] (d); word_lists=[] (the others).",
        "Unequal word lists: terms.txt (d); none (the others).",
    ]
