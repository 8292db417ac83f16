import math
import threading

import numpy as np
import pytest
from scipy import sparse

from helpers import analyser, corpus, findings, fitted, language, most_suspect, toy_pairs, training
from spellbench import Finding, Model
from spellbench.analysis.analysed import LemmaTable
from spellbench.baselines.collocation import Collocations, kulczynski
from spellbench.baselines.cooccurrence import validity
from spellbench.baselines.shared.topics.contexts import Cooccurrences, lemma_by_context
from spellbench.baselines.shared.topics.detector import angles
from spellbench.baselines.shared.topics.latent_space import LatentSpace, log_entropy
from spellbench.baselines.voting import Voting, elect

SMALL = ["The cook bakes cakes, and the goat sleeps.", "A cook bakes a warm cake for a cook.", "Warm cakes smell."]


@pytest.fixture(scope="module")
def on():
    return training(pairs=[(pair.source, pair.target) for pair in toy_pairs(["semantic"])])


def count(table, first, second):
    ids = corpus(SMALL).derive(LemmaTable, analyser=analyser()).content_ids([first, second])
    return table.look_up(ids[:1], ids[1:])[0]


def test_equation_1_on_the_papers_example_and_where_it_divides_by_zero():
    uneven, even, equal, never = validity(np.array([[0, 0, 0, 0, 0, 20], [1, 5, 2, 3, 5, 4], [2] * 6, [0] * 6]))
    assert (uneven, even) == pytest.approx((1 / math.sqrt(5), math.sqrt(5)))
    assert never < uneven < even < equal < math.inf


@pytest.mark.parametrize(("split_at", "with_goat"), [("punctuation", 0), ("sentence", 1)])
def test_lemmas_are_counted_within_a_context(split_at, with_goat):
    table = corpus(SMALL).derive(Cooccurrences, analyser=analyser(), split_at=split_at)
    pairs = [("cook", "cake"), ("cake", "cook"), ("cook", "goat"), ("cook", "cook"), ("cake", "cake"), ("the", "cook")]
    assert [count(table, *pair) for pair in pairs] == [2, 2, with_goat, 1, 0, 0]


def test_collocations_and_equation_3():
    table = corpus(SMALL).derive(
        Collocations, analyser=analyser(), patterns=[["ADJ", "NOUN"], ["NOUN", "ADP", "DET", "NOUN"]]
    )
    assert [count(table, *pair) for pair in [("warm", "cake"), ("cake", "warm"), ("cake", "cook")]] == [2, 0, 1]
    assert kulczynski(np.array(6), np.array(6 + 2), np.array(6 + 18)) == pytest.approx(0.5)


def test_equation_4():
    assert angles(np.array([[1.0, 0], [3, 3], [0, 2], [0, 0]]))[0] == pytest.approx([0, 45, 90, 90])


def test_lsa_has_the_angles_of_the_papers_dense_matrix():
    weighted = log_entropy(sparse.csr_array(np.array([[1.0, 1, 1, 1], [0, 3, 0, 0]]))).toarray()
    assert weighted == pytest.approx(np.array([[0.5] * 4, [0, 2, 0, 0]]))

    dense = log_entropy(lemma_by_context(corpus(SMALL), analyser(), "sentence")).toarray()
    used = dense.any(axis=1)
    terms, strengths, contexts = np.linalg.svd(dense, full_matrices=False)
    smoothed = terms[:, :2] * strengths[:2] @ contexts[:2]
    ours = corpus(SMALL).derive(LatentSpace, analyser=analyser(), split_at="sentence", dimensions=2).matrix
    assert angles(ours[used]) == pytest.approx(angles(smoothed[used]), abs=0.1)


@pytest.mark.parametrize(
    "name", ["cooccurrence", "collocation", "vocabulary-vector", "lsa", "unseen-trigram", "voting"]
)
def test_each_method_finds_the_word_from_another_topic(on, name):
    model = fitted(name, on, **({"dimensions": 5} if name == "lsa" else {}))
    assert most_suspect(model, "The cook bakes the warm lake with a sweet bread.") == "lake"
    assert model.predict([language().sentence(text) for text in ["", "the of .", "zzz"]]) == [[], [], []]


def test_the_rarest_lemma_counts_only_below_the_limit():
    model = fitted("rare-lemma", training(corpus(SMALL), []), below=2)
    assert [len(findings(model, text)) for text in ["The cook sleeps.", "The cook bakes."]] == [1, 0]


@pytest.mark.parametrize(
    ("ballots", "winner"),
    [
        (["a", "a", "a", "b"], "a"),
        (["ab", "ac", "bc", "cb"], "c"),  # b and c tie on second choices, so the trusted expert decides
        (["ab", "a", "b", "cb"], "b"),
        (["a", "a", "b", "b"], "b"),
        (["a", "a", "", ""], None),
        (["", "", "", ""], None),
    ],
)
def test_the_ranked_choice_vote(ballots, winner):
    assert elect(ballots, confidence=[1, 2, 3, 9]) == winner


def test_experts_run_at_once_and_earn_confidence(on):
    meeting = threading.Barrier(3, timeout=600)  # only a failing test waits

    class Expert(Model):
        threshold = 0

        def __init__(self, name):
            self.position = int(name[0])

        def predict(self, sentences):
            meeting.wait()
            return [[Finding.at(sentence, self.position, 1)] for sentence in sentences]

    voting, few = Voting(experts=["0", "1a", "1b"]), training(pairs=[("a b", "a b")] * 4)
    few.fit_member = Expert
    voting.fit(few)
    assert voting.confidence == [0, 4, 4]

    voting, few = (
        Voting(experts=["0", "1a", "1b"], ballot=1, reward="right"),
        training(pairs=[("a b", "a c"), ("a b", "a b")]),
    )
    few.fit_member = Expert
    voting.fit(few)
    assert voting.confidence == [0, 1, 1]


def test_any_model_can_be_an_expert_and_order_does_not_matter(on):
    model = fitted("voting", on, experts=["trigram", "confusion-set", "cooccurrence"])
    sentences = [language().sentence(pair.source) for pair in toy_pairs(["semantic"], seed=5, count=30)]
    found = model.predict(sentences)
    assert sum(map(len, found)) > 5
    assert model.predict(sentences[::-1]) == found[::-1]
