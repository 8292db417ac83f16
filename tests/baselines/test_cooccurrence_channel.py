import math
from collections import Counter

import numpy as np
import pytest

from helpers import corpus, corrected, fitted, language, toy_pairs, training
from spellbench import Gap
from spellbench.baselines.scorers.cooccurrence import Cooccurrence, CooccurrenceScorer, CooccurrenceSettings
from spellbench.baselines.shared.channel.class_features import CLASS_FEATURES, ClassFeatures
from spellbench.baselines.shared.parts import Parts
from spellbench.data.suspects import Suspects

OFF = {"sentence": False, "near": False, "positional": False, "word_classes": False}
TEXTS = ["cooks bake sweet warm cake", "the cake of cooks", "sailors cross the deep lake", "cooks cross the lake"]
CONTENT = [[word for word in text.split() if word not in ("the", "of")] for text in TEXTS]


def pmi(pairs, word, context, size, smoothing=2):
    """The slow, obvious way."""
    counts = Counter(pairs)
    of_word, of_context = (sum(pair[side] == item for pair in pairs) + 0.5 for side, item in enumerate((word, context)))
    chance = of_context / (len(pairs) + size / 2)
    return math.log((counts[word, context] + smoothing * chance) / (of_word + smoothing) / chance)


def test_each_feature_is_a_difference_of_pmi():
    on, words = training(corpus(TEXTS), []), {word for text in TEXTS for word in text.split()}
    scorer = CooccurrenceScorer(Parts(on), CooccurrenceSettings(smoothing=2))
    suspects = Suspects.of_neighbours([language().sentence("cooks bake warm sweet lake of")], on.lexicon)
    typed = np.repeat(suspects.typed, np.diff(suspects.offsets))
    is_cake = np.array([on.lexicon.forms[word] == "cake" for word in suspects.words])
    [row] = scorer._features(suspects, scorer.weights)[is_cake & (typed == "lake")]

    def gain(pairs, contexts):
        return sum(pmi(pairs, "cake", c, len(words)) - pmi(pairs, "lake", c, len(words)) for c in contexts) / len(
            contexts
        )

    def within(reach):
        return [(a, b) for s in CONTENT for i, a in enumerate(s) for j, b in enumerate(s) if 0 < abs(i - j) <= reach]

    def at(offset):
        sentences = [text.split() for text in TEXTS]
        return [(a, s[i + offset]) for s in sentences for i, a in enumerate(s) if 0 <= i + offset < len(s)]

    expected = {
        "frequency": 0,
        "sentence": gain(within(99), ["cooks", "bake", "warm", "sweet"]),
        "near": gain(within(2), ["warm", "sweet"]),
        "at -2": gain(at(-2), ["warm"]),
        "at -1": gain(at(-1), ["sweet"]),
        "at +1": gain(at(1), ["of"]),
        "at +2": 0,
    }
    assert dict(zip(scorer.weights, row, strict=True)) == pytest.approx(expected)


@pytest.mark.parametrize("evidence", ["sentence", "near", "positional", None])
def test_each_kind_of_evidence_mends_an_error_that_no_tuning_pair_has(evidence):
    pairs = [pair[2:4] for pair in toy_pairs(["semantic"], count=600) if "ake" not in pair.source + pair.target]
    model = fitted("cooccurrence-channel", training(pairs=pairs), **OFF | ({evidence: True} if evidence else {}))
    right = "The cook bakes the warm cake with a sweet bread today."
    assert (corrected(model, right.replace("cake", "lake")) == corrected(model, right) == right) == bool(evidence)
    assert model.predict([language().sentence("")]) == [[]]


def test_class_features_tell_a_malapropism_from_an_inflection():
    on = training(corpus(["the cake and the lake and the cakes and the rake"] * 3), [])
    suspects = Suspects.of_neighbours([language().sentence("lake cakes cqke")], on.lexicon)
    columns = ClassFeatures(on.analyser, on.lexicon).of(suspects)
    is_cake = np.array([on.lexicon.forms[word] == "cake" for word in suspects.words])
    assert list(columns) == list(CLASS_FEATURES)
    assert columns["malapropism"][is_cake].tolist() == [1, 0, 0]
    assert columns["same lemma"][is_cake].tolist() == [0, 1, 0]
    assert columns["noun"][is_cake].tolist() == [1, 1, 0]
    assert np.exp(columns["neighbours"][is_cake]) == pytest.approx([3, 3, 1])  # lake, rake and cakes
    assert np.exp(columns["malapropism neighbours"][is_cake]) == pytest.approx([2, 1, 1])


@pytest.mark.parametrize("own_classes", [False, True])
def test_the_word_classes_enter_its_scores_only_if_asked(own_classes):
    scorer = Cooccurrence(sentence=False, near=False, positional=False, own_classes=own_classes)
    texts = ["the cake and the lake and the cakes"] * 3
    scorer.fit(training(corpus(texts), [("the lake and the cakes", "the cake and the cakes")] * 30))
    # All three words are as frequent, so only their classes can tell them apart.
    [[_, malapropism], [_, inflection]] = scorer.log_scores([Gap("", [w, "cake"], "") for w in ("lake", "cakes")])
    assert (malapropism > inflection + 0.1) if own_classes else (malapropism == inflection == 0)
