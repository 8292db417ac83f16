import math

import numpy as np
import pytest

from helpers import analyser, corpus, corrected, findings, fitted, language, training
from spellbench.baselines.reranker.model import PAPER_NUMBERS
from spellbench.baselines.reranker.sentence_features import prepositions, semantics
from spellbench.baselines.shared.candidates import CandidateGenerator, Reach, Source
from spellbench.baselines.shared.channel.word_pairs import PairFacts
from spellbench.baselines.shared.lattice.brill_moore import BrillMoore
from spellbench.baselines.shared.lattice.search import best_paths
from spellbench.baselines.shared.ngram.estimation import KneserNey
from spellbench.baselines.shared.parts import Parts
from spellbench.exceptions import InputError

RUSSIAN = ["Кто-то ещё сделал то же предположение.", "Он стал появляться вообще сейчас.", "Кто видел тоже."] * 5


def russian():
    return training(corpus(RUSSIAN, "ru"), [])


@pytest.mark.parametrize(
    ("typed", "intended", "source"),
    [
        ("зделал", "сделал", Source.ONE_EDIT),
        ("ктото", "кто-то", Source.ONE_EDIT),
        ("появляцца", "появляться", Source.PHONETIC),
        ("ваще", "вообще", Source.LIST),
        ("тоже", "то же", Source.SPLIT),
        ("придпалжение", "предположение", None),
        ("предплжение", "предположение", Source.TWO_EDITS),
    ],
)
def test_each_source_of_candidates(typed, intended, source):
    generator = CandidateGenerator(PairFacts(Parts(russian())), Reach(limit=10))
    [words] = generator.of([typed])
    assert dict(generator.for_word(typed, words, {"ваще": ["вообще"]})).get(tuple(intended.split())) == source
    assert [candidate.forms for candidate in generator.for_pair("кто", "то", {})] == [("кто-то",)]


def test_the_baseline_corrects_example_1_of_the_paper():
    model = fitted("reranker-baseline", training(corpus(RUSSIAN[:2] * 3000 + RUSSIAN, "ru"), []), lexicon_weight=0)
    assert corrected(model, "Кто то ищо сделал тоже предположение.", "ru") == RUSSIAN[0]


def test_brill_moore_by_hand():
    channel = BrillMoore([("photo", "foto"), ("photo", "photo"), ("phone", "phone"), ("the", "teh")], cap=9)
    smoothing = 0.1 * len("^$photne ")
    assert channel.distance("graph", "graf") == pytest.approx(-math.log(1.1 / (3 + smoothing)))
    assert channel.distance("hen", "ehn") == pytest.approx(-math.log(1.1 / (1 + smoothing)))
    assert channel.distance("top", "tip") == pytest.approx(-math.log(0.1 / (5 + smoothing)))
    assert (channel.distance("same", "same"), channel.distance("photon", "xyzzyx")) == (0, 9)


def test_the_beam_search_equals_listing_every_path():
    model = fitted("reranker-baseline", russian(), lexicon_weight=0)
    ngrams = corpus(RUSSIAN, "ru").derive(KneserNey, order=3)
    sentences = [language("ru").sentence(text) for text in ["кто то ищо сделал тоже", "", "то же , кто тоже"]]
    [arcs] = model.lattices.of(sentences)
    lattice, costs = arcs.graph, arcs.features.column("error-cost")

    def every_path(sentence, position):
        if position == lattice.lengths[sentence]:
            return [[]]
        leaving = np.flatnonzero((lattice.sentence == sentence) & (lattice.start == position))
        return [[arc, *rest] for arc in leaving for rest in every_path(sentence, lattice.end[arc])]

    def cost(path):
        words = [form for arc in path[:-1] for form in arcs.candidates[arc].forms]
        return costs[path].sum() - math.log(10) * ngrams.score([words])[0]

    paths = best_paths(lattice, costs, model.lattices.lm, n_best=1000, margin=1000)
    assert len(paths.sentence) > 20
    for sentence in range(3):
        own = paths.sentence == sentence
        found = [costs[row[row >= 0]].sum() for row in paths.arcs[own]] + paths.lm_cost[own]
        assert found == pytest.approx(sorted(map(cost, every_path(sentence, 0))), abs=1e-3)
    narrow = best_paths(lattice, costs, model.lattices.lm, n_best=3, margin=1000)
    assert narrow.arcs[0].tolist() == paths.arcs[0].tolist()


def test_the_features_of_an_arc():
    [arcs] = fitted("reranker-baseline", russian()).lattices.of([language("ru").sentence("Ктовидел")])
    rows = {
        c.forms: dict(zip(arcs.features.names, row, strict=True))
        for c, row in zip(arcs.candidates, arcs.features.values, strict=True)
    }

    def in_paper(forms):
        return {n: rows[forms][name] for n, name in PAPER_NUMBERS.items() if rows[forms].get(name) and n != "F16"}

    assert in_paper(("ктовидел",)) == {"F1": 1, "F5": 1, "F14": 1}
    assert in_paper(("кто", "видел")) == pytest.approx(
        {"F1": 2, "F2": -math.log(0.005), "F4": 1, "F6": 1, "F8": 1, "F12": 1}
    )


def measured(measure, text, code):
    sentence = language(code).sentence(text)
    return measure([(sentence.forms, analyser(code).analyse([sentence])[0])])[0].tolist()


def test_the_preposition_features():
    measure = prepositions(Parts(russian()))
    assert measured(measure, "он шел к старому дому", "ru") == [1, 0]
    assert measured(measure, "он шел к старому домом", "ru") == [1, 1]
    with pytest.raises(InputError, match="lacks the file"):
        prepositions(Parts(training()))


def test_the_semantic_features():
    measure = semantics(
        Parts(training(corpus(["Sailors cross lakes."] * 11 + ["Cooks bake."] * 2 + ["People talk."] * 2000), []))
    )
    assert measured(measure, "sailors cross lakes and people talk", "en") == [3, 3]
    assert measured(measure, "cooks bake lakes", "en") == [3, 0]


@pytest.mark.parametrize("name", ["reranker", "reranker-weighted", "reranker-morphology", "reranker-semantic"])
def test_learned_weights_mend_several_errors_and_leave_the_rest(name):
    model = fitted(name)
    template = "{} bakes the warm {} with a sweet bread today."
    assert corrected(model, template.format("The cok", "lake")) == template.format("The cook", "cake")
    assert findings(model, template.format("The cook", "cake")) == []
