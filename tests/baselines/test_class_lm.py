import math

import pytest

from helpers import corpus, findings, fitted, language, toy_corpus, training
from spellbench.baselines.class_lm.location import Thresholds, Trace, locate
from spellbench.baselines.class_lm.suggestions import typing_distance

THRESHOLDS = Thresholds(slope=1, word_margin=1.5, class_margin=2, lone_margin=1.5)
# Fig. 4, to two decimals: the word model's steps, the orders that matched, and the class model's steps.
FIGURE_4 = {
    "kumovi su od kada je ona koristila njihovo dete": Trace(
        [-4.83, -1.69, -2.21, -2.57, -0.23, -2.58, -5.97, -4.44, -2.72, -0.88],
        [2, 2, 2, 2, 3, 3, 1, 1, 2, 2],
        [-1.54, -0.81, -1.30, -3.49, -0.24, -2.99, -1.45, -1.62, -1.44, -0.79],
    ),
    "deca su srećnija uz ručne ljubimce": Trace(
        [-3.65, -0.69, -7.44, -3.52, -5.97, -6.73, -0.86],
        [2, 3, 1, 1, 1, 1, 2],
        [-3.25, -0.79, -4.08, -1.41, -1.59, -0.53, -0.80],
    ),
    "zalažem se za sir u svetu": Trace(
        [-4.83, -0.04, -0.52, -6.63, -1.29, -2.62, -0.60],
        [2, 3, 3, 1, 2, 2, 3],
        [-2.65, -1.01, -1.16, -2.96, -1.14, -0.98, -1.23],
    ),
    "crna zvezda je pobedila partizan sa dva gola razlike": Trace(
        [-3.52, -5.70, -0.92, -1.77, -2.91, -1.90, -1.50, -2.00, -1.47, -0.66],
        [2, 1, 2, 3, 2, 2, 3, 3, 3, 3],
        [-1.36, -0.54, -1.30, -1.21, -2.65, -1.00, -2.37, -0.70, -1.88, -1.00],
    ),
    "novac đoković je najbolji teniser": Trace(
        [-3.62, -4.97, -0.72, -3.83, -1.71, -2.56], [2, 1, 2, 2, 3, 2], [-1.11, -1.41, -0.79, -3.11, -0.62, -1.60]
    ),
}


def test_the_five_traces_come_out_as_the_paper_discusses_them():
    found = [[(text.split()[f.first], f.kind) for f in locate(trace, THRESHOLDS)] for text, trace in FIGURE_4.items()]
    assert found == [
        [("koristila", "semantic")],
        [("srećnija", "grammatical"), ("uz", "semantic")],  # the paper's false positive, and its misplaced ručne
        [("sir", "semantic")],
        [("crna", "semantic")],
        [("novac", "semantic")],
    ]


@pytest.mark.parametrize(
    ("steps", "orders", "expected"),
    [
        ("..LLL...", "33111233", [(2, 2, "semantic")]),
        ("..LLLL..", "33111123", [(2, 5, "warning")]),
        ("..L.L...", "33222333", [(2, 2, "semantic")]),  # back-off in the gap
        ("..L.L...", "33232333", []),  # a real trigram in the gap: two rare n-grams
        ("...L....", "33313333", []),
        (".......L", "33333331", [(6, 6, "semantic")]),
    ],
)
def test_runs_of_other_lengths(steps, orders, expected):
    trace = Trace([-7 if step == "L" else -1 for step in steps], list(map(int, orders)), [-1] * len(steps))
    assert [found[:3] for found in locate(trace, THRESHOLDS)] == expected


def test_the_threshold_follows_the_sentence():
    def located(around):
        return locate(Trace([around, around, -5, -5, -5, around, around], [1] * 7, [-1] * 7), THRESHOLDS)

    assert (len(located(-1)), len(located(-4))) == (1, 0)


def test_neighbouring_keys_and_swaps_are_cheaper():
    costs = [typing_distance(typed, "cake", language().keyboard) for typed in ["cake", "vake", "caek", "lake", "cak"]]
    assert costs == [0, 0.6, 0.6, 1, 1]


@pytest.mark.parametrize("clusters", [None, 4])
def test_the_three_kinds_of_finding(clusters):
    model = fitted("class-lm", clusters=clusters)

    def found(words):
        text = f"The cook bakes the {words} with a sweet bread today."
        return [(text[f.start : f.end], f.kind, f.suggestions[0]) for f in findings(model, text)]

    assert found("warm cake") == []
    assert found("warm caek") == [("caek", "non-word", "cake")]
    assert found("warm lake") == [("lake", "semantic", "cake")]
    assert [kind for _, kind, _ in found("warm bakes")] == ["grammatical"]


def test_a_rare_word_in_its_usual_place_is_low_only_in_the_papers_version():
    on = training(corpus([*toy_corpus().texts(), "The cook bakes the warm quince with a sweet bread today."]))
    sentences = [f"The cook bakes the warm {word} with a sweet bread today." for word in ("quince", "lake")]

    def steps(name):
        return [
            traced.trace.word_probs[5] for traced in fitted(name, on)._trace(list(map(language().sentence, sentences)))
        ]

    rare, wrong = steps("class-lm")
    relative_rare, relative_wrong = steps("class-lm-relative")
    words = sum(len(sentence.word_positions) + 1 for sentence in on.corpus.sentences())
    assert relative_rare == pytest.approx(rare + math.log10(words), abs=1e-4)
    assert (rare < -2, wrong < -2, relative_rare > 0 > relative_wrong) == (True, True, True)
