"""On simulated systems, whose true quality follows from their rates."""

import numpy as np
import pytest
from scipy import stats

from spellbench.evaluation.counts import METRICS, Counts
from spellbench.evaluation.statistics import adjusted, difference, intervals, p_value, side_by_side

TRIALS = 1000
WRONG, FINDS, MENDS, RANKS, ALARMS = 0.5, 0.75, 0.8, 0.6, 0.12


def simulated(rng, has_error, finds=FINDS):
    """A system that finds, mends and raises false alarms by lot."""
    found, mended, ranked, alarm = (rng.random(len(has_error)) < rate for rate in (finds, MENDS, RANKS, ALARMS))
    found &= has_error
    mended &= found
    in_top = mended | (found & ranked)
    right = ~alarm & (mended | ~has_error)
    flagged = found.astype(int) + alarm
    columns = [1, right, ~has_error, alarm & ~has_error, has_error, flagged, mended, flagged, found, in_top, in_top]
    of_clean = [~has_error * np.resize([10, 30], len(has_error)), alarm & ~has_error]  # 20 words on average
    columns += [*of_clean, has_error, mended, *of_clean]
    return np.column_stack(np.broadcast_arrays(*columns)).astype(int)


def true_figures():
    def scores(task, recall):
        precision = WRONG * recall / (WRONG * FINDS + ALARMS)
        f1, f05 = ((1 + b**2) * precision * recall / (b**2 * precision + recall) for b in (1, 0.5))
        return {f"{task}.precision": precision, f"{task}.recall": recall, f"{task}.f1": f1, f"{task}.f05": f05}

    in_top = FINDS * (MENDS + (1 - MENDS) * RANKS)
    return {
        **scores("detection", FINDS),
        **scores("correction", FINDS * MENDS),
        "sentence_accuracy": (1 - ALARMS) * (1 - WRONG + WRONG * FINDS * MENDS),
        "false_alarm_rate": ALARMS,
        "false_alarms_per_1000_words": 1000 * ALARMS / 20,
        "at_one_false_alarm.mended": FINDS * MENDS,
        "at_one_false_alarm.false_alarms_per_1000_words": 1000 * ALARMS / 20,
        "top_k.1": FINDS * MENDS,
        "top_k.3": in_top,
        "top_k.5": in_top,
    }


def test_intervals_cover_the_truth_95_times_in_100():
    rng, truth = np.random.default_rng(1), true_figures()
    found = [intervals(simulated(rng, rng.random(600) < WRONG), list(METRICS)) for _ in range(TRIALS)]
    coverage = {name: np.mean([own[name][0] <= truth[name] <= own[name][1] for own in found]) for name in METRICS}
    assert all(0.93 <= share <= 0.97 for share in coverage.values()), coverage


@pytest.mark.parametrize(("finds", "trials", "least", "most"), [(FINDS, TRIALS, 0.035, 0.065), (0.55, 100, 0.8, 1)])
def test_the_paired_test_fires_on_a_twentieth_of_equal_pairs_and_on_most_unequal(finds, trials, least, most):
    rng, fired = np.random.default_rng(2), 0
    for _ in range(trials):
        has_error = rng.random(600) < WRONG
        fired += p_value(simulated(rng, has_error), simulated(rng, has_error, finds), "correction.f1") < 0.05
    assert least <= fired / trials <= most


def test_both_agree_with_scipy():
    rng = np.random.default_rng(3)
    has_error = rng.random(200) < WRONG
    both = np.vstack([simulated(rng, has_error), simulated(rng, has_error, 0.65)])
    first, second = np.split(np.arange(400), 2)

    def f1(rows):
        total = Counts(*both[rows].sum(axis=0))
        return 2 * total.correct_edits / (total.gold_edits + total.proposed_edits)

    options = {"vectorized": False, "n_resamples": 4000, "random_state": 0}
    interval = stats.bootstrap([first], f1, method="percentile", **options).confidence_interval
    assert intervals(both[first], ["correction.f1"])["correction.f1"] == pytest.approx(interval, abs=0.008)
    swapped = stats.permutation_test([first, second], lambda a, b: f1(a) - f1(b), permutation_type="samples", **options)
    ours = difference(both[first], both[second], "correction.f1")
    assert (ours.value, ours.p_value) == pytest.approx((swapped.statistic, swapped.pvalue), abs=0.03)


def test_a_system_does_not_differ_from_itself():
    rows = simulated(np.random.default_rng(4), np.arange(50) % 2 == 0)
    assert difference(rows, rows, "detection.f1") == (0, [0, 0], 1)


def test_the_test_over_seeds_agrees_with_scipy():
    """Three seeds, each of which met 80 of 120 sentences."""
    rng = np.random.default_rng(5)
    has_error, met = rng.random(120) < WRONG, [np.arange(start, start + 80) for start in (0, 20, 40)]
    ours, theirs = ([simulated(rng, has_error[own], finds) for own in met] for finds in (FINDS, 0.65))

    def mean_f1(sides, axis=-1):
        """`sides` says of each sentence whose answers it has, with every seed."""
        figures = []
        for own, a, b in zip(met, ours, theirs, strict=True):
            total = Counts(*np.moveaxis(sides[..., own] @ a + (1 - sides[..., own]) @ b, -1, 0))
            figures.append(2 * total.correct_edits / (total.gold_edits + total.proposed_edits))
        return np.mean(figures, axis=0)

    def gap(a, b, axis):
        return mean_f1(a) - mean_f1(b)

    expected = stats.permutation_test([np.ones(120), np.zeros(120)], gap, permutation_type="samples", random_state=0)
    found = difference(side_by_side(ours, met), side_by_side(theirs, met), "correction.f1")
    assert 0.02 < expected.pvalue < 0.9
    assert (found.value, found.p_value) == (pytest.approx(expected.statistic), pytest.approx(expected.pvalue, abs=0.03))


def test_seeds_that_repeat_their_answers_are_no_new_evidence():
    rng, has_error = np.random.default_rng(3), np.arange(200) % 2 == 0
    ours, theirs = simulated(rng, has_error), simulated(rng, has_error, 0.65)
    once = p_value(ours, theirs, "correction.f1")
    five_times = p_value(*(side_by_side([rows] * 5, [range(200)] * 5) for rows in (ours, theirs)), "correction.f1")
    assert five_times == pytest.approx(once, abs=0.02)
    assert p_value(np.vstack([ours] * 5), np.vstack([theirs] * 5), "correction.f1") < 0.05 < once


def test_adjusted_p_values():
    found = [0.04, 0.005, 0.6, 0.03, 0.01]
    # Holm: in rising order times 5, 4, 3, 2 and 1, and never less than the one before, so 0.08 becomes 0.09.
    assert adjusted(found, "holm") == pytest.approx([0.09, 0.025, 0.6, 0.09, 0.04])
    assert adjusted(found, "bonferroni") == pytest.approx([0.2, 0.025, 1, 0.15, 0.05])
    assert (adjusted(found, None), adjusted([], "holm")) == (found, [])
    many = np.random.default_rng(7).random(30).round(1) ** 2
    assert adjusted(many, "fdr") == pytest.approx(stats.false_discovery_control(many))
