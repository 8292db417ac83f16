"""On simulated systems, whose true quality follows from their rates."""

import numpy as np
import pytest
from scipy import stats

from spellbench.evaluation.counts import METRICS, Counts
from spellbench.evaluation.statistics import difference, intervals, p_value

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
