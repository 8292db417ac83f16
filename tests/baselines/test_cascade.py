import numpy as np
import pytest
from sklearn.linear_model import LogisticRegression

from checkpoints import tiny_checkpoint
from helpers import QUICK, config, corrected, findings, fitted, language, share_right, toy_pairs, training
from spellbench.baselines.cascade.context import Contexts
from spellbench.baselines.cascade.features import FEATURES, chosen_features, needed_by
from spellbench.baselines.cascade.weights import AllWeights
from spellbench.baselines.neural.scoring.fast import CloseScorer
from spellbench.baselines.shared.channel.text_scoring import RoughScores
from spellbench.baselines.shared.listwise import HypothesisLists, fit_costs
from spellbench.exceptions import InputError
from spellbench.generation.word_pairs import shares_no_error
from spellbench.model import Example
from spellbench.text.edits import Edit

KINDS = ["realword", "nonword", "merge"]


@pytest.fixture(scope="module")
def on():
    return training(pairs=[(pair.source, pair.target) for pair in toy_pairs(KINDS, per_sentence=1.5)])


def test_with_two_hypotheses_the_softmax_is_logistic_regression():
    rng = np.random.default_rng(0)
    features = rng.normal(size=(400, 3))
    is_right = features @ [1, -2, 0] + rng.logistic(size=400) > 0
    both = np.stack([np.zeros_like(features), features], axis=1).reshape(-1, 3)
    lists = HypothesisLists(
        np.repeat(np.arange(400), 2), both, np.column_stack([~is_right, is_right]).ravel().astype(float)
    )
    expected = LogisticRegression(C=1e6, fit_intercept=False).fit(features, is_right).coef_[0]
    assert fit_costs([lists], np.zeros(3), 1e-6) == pytest.approx(-expected, abs=0.01)


def test_several_errors_of_different_sources_in_one_sentence(on):
    model = fitted("cascade", on, lstm=QUICK)
    right = "The cook bakes the warm cake with a sweet bread today."
    assert corrected(model, "The cok bakes the warm lake with a sweetbread today.") == right
    assert findings(model, right) == []
    assert model.weights.first_stage["lstm"] < 0
    assert model.predict([language().sentence("")]) == [[]]


def test_scores_are_calibrated(on):
    model = fitted("cascade", on, neural=False)
    pairs = toy_pairs(KINDS, seed=7, count=600, per_sentence=1.5)
    scored = [
        (
            finding.score,
            any(edit[:2] == finding[:2] and edit.replacement.lower() == finding.suggestions[0] for edit in pair.edits),
        )
        for pair, found in zip(pairs, model.predict([language().sentence(pair.source) for pair in pairs]), strict=True)
        for finding in found
    ]
    for low, high in ((0, 0.9), (0.9, 1)):
        score, right = np.mean([item for item in scored if low < item[0] <= high], axis=0)
        assert score == pytest.approx(right, abs=0.12)


def test_the_rescorer_reads_only_the_shortlist_and_decides_there(monkeypatch):
    """Only the last word tells which neighbour was meant, and no cheap model has seen that."""
    asked = []

    class KnowsTheRule:
        def log_scores(self, gaps):
            asked.extend(gaps)
            return [
                np.array([8.0 * (word == ("boat" if "x" in gap.after else "goat")) for word in gap.options])
                for gap in gaps
            ]

    monkeypatch.setattr("spellbench.baselines.cascade.rescoring.text_scorer", lambda *_: KnowsTheRule())
    template = "The cook counts a {} , , {}"
    pairs = [
        (template.format("zoat", end), template.format(word, end)) for word, end in [("boat", "1x"), ("goat", "1y")]
    ]
    model = fitted(
        "cascade", training(pairs=pairs * 20), neural=False, rescorer="some/model", learn_list=False, own_sites=False
    )
    assert [corrected(model, source) for source, _ in pairs] == [target for _, target in pairs]
    assert {gap.options[0] for gap in asked} == {"zoat"}


@pytest.mark.parametrize(("architecture", "tokenizer"), [("llama", "bpe"), ("bert", "wordpiece")])
def test_a_useless_rescorer_of_either_kind_is_learned_to_be_so(on, tmp_path, architecture, tokenizer):
    model = fitted("cascade", on, neural=False, rescorer=tiny_checkpoint(tmp_path, architecture, tokenizer))
    assert corrected(model, "The cook bakes the warm lake today.") == "The cook bakes the warm cake today."
    assert on.pretrained.pop()["revision"].startswith("sha256:")


def test_a_fast_rescorer_tells_apart_corrections_that_all_gain_more_than_counts(tmp_path, monkeypatch):
    asked = []

    def log_scores(_scorer, gaps):
        asked.extend(gaps)
        scores = ({"zoat": -60, "boat" if "x" in gap.after else "goat": 8} for gap in gaps)
        return [np.array([own.get(word, 0.0) for word in gap.options]) for gap, own in zip(gaps, scores, strict=True)]

    monkeypatch.setattr(CloseScorer, "log_scores", log_scores)
    template = "The cook counts a {} , , {}"
    pairs = [
        (template.format("zoat", end), template.format(word, end)) for word, end in [("boat", "1x"), ("goat", "1y")]
    ]
    settings = {"neural": False, "learn_list": False, "own_sites": False, "dtype": "bfloat16", "fast_rescorer": True}
    rescorer = tiny_checkpoint(tmp_path, "bert", "wordpiece")
    model = fitted("cascade", training(pairs=pairs * 20), rescorer=rescorer, **settings)
    assert [corrected(model, source) for source, _ in pairs] == [target for _, target in pairs]
    assert {"zoat", "boat", "goat"} <= set(asked[-1].options)


def test_the_rescorer_picks_a_place_that_the_cheap_models_overlook(monkeypatch):
    class DoubtsTheGoat:
        def log_scores(self, gaps):
            return [np.array([15.0 * (word == "boat" and "x" in gap.after) for word in gap.options]) for gap in gaps]

        def rough_scores(self, gaps):
            return [RoughScores(scores, None) for scores in self.log_scores(gaps)]

    monkeypatch.setattr("spellbench.baselines.cascade.rescoring.text_scorer", lambda *_: DoubtsTheGoat())
    text = "The farmer feeds the young {} with a tame mule , , {}"
    on = training(pairs=[(text.format("goat", "1y"),) * 2] * 60)

    def offered(own_sites):
        model = fitted("cascade", on, neural=False, rescorer="some/model", own_sites=own_sites, least_odds=1e-4)
        [traced] = model.trace_candidates([language().sentence(text.format("goat", "1x"))])
        [lattice] = model.lattices.of([language().sentence(text.format("goat", "1x"))])
        assert any("boat" in place.proposed for place in traced)
        return ("boat",) in [candidate.forms for candidate in lattice.candidates]

    assert (offered(False), offered(True)) == (False, True)


def test_only_a_sentence_of_the_same_document_is_context():
    sentences = [language().sentence(*pair) for pair in [("One.", "a"), ("Two.", "a"), ("Three.", "b"), ("Four.", "")]]
    contexts = Contexts(is_used=True)
    contexts.take_from(sentences)
    assert list(map(contexts.before, sentences)) == ["", "One.", "", ""]


def test_the_shipped_weights_are_those_of_todays_features():
    for with_rescorer in (False, True):
        weights = AllWeights.shipped("everyday", with_rescorer).search
        settings = config("model=cascade-everyday")["model"]
        switches = settings | {"rescorer": with_rescorer, "own_sites": with_rescorer}
        assert list(weights.last_stage or weights.first_stage) == chosen_features(settings["features"], switches)


@pytest.mark.parametrize("name", [name for name in FEATURES if needed_by(name) in (None, "cooccurrence")])
def test_any_feature_can_be_left_out(name):
    model = fitted(
        "cascade", training(pairs=[("The cok bakes.", "The cook bakes.")] * 5), neural=False, features=[f"-{name}"]
    )
    unused = {name, *(other for other in FEATURES if needed_by(other) not in (None, "cooccurrence"))}
    assert list(model.weights.first_stage) == [other for other in FEATURES if other not in unused]
    assert corrected(model, "The cok bakes.") == "The cook bakes."


def test_a_model_whose_features_are_all_left_out_is_not_fitted(on, monkeypatch):
    monkeypatch.setattr("spellbench.baselines.cascade.model.lstm_scorer", None)
    model = fitted("cascade", on, features=["error-cost", "n-gram"], rescorer="never/loaded")
    assert list(model.weights.first_stage) == ["error-cost", "n-gram"]
    with pytest.raises(InputError, match="did you mean lstm"):
        fitted("cascade", on, features=["-lstn"])


@pytest.mark.parametrize("pairs_apart", [False, True])
def test_remembered_errors_help_in_learning_only_where_they_can_recur_in_the_test(pairs_apart):
    template = "The cook bakes the warm {} today."
    on = training(pairs=[(template.format("lake"), template.format("cake"))] * 10)
    on.pairs_apart = pairs_apart
    batches = fitted("cascade", on, neural=False).lattices.of_tuning(on.tuning)
    remembered = [lattice.features.column("corrected-before")[credit[:-1] > 0] > 0 for lattice, credit in batches]
    assert np.concatenate(remembered).tolist() == [not pairs_apart] * 10


def test_an_edit_that_adds_or_drops_a_word_can_be_kept_apart():
    pairs = [("The cook the bakes.", "The cook bakes."), ("The cook bakes.", "The cook bakes it.")]
    dropped, added = (
        Example(language().sentence(source), target, [Edit(*place)])
        for (source, target), place in zip(pairs, [(9, 13, ""), (14, 14, " it")], strict=True)
    )
    assert shares_no_error([dropped, added], [dropped], language()) == [False, True]


def test_with_a_given_threshold_clean_tuning_pairs_leave_it_its_prior_weights():
    on = training(pairs=[(pair.target, pair.target) for pair in toy_pairs(["nonword"], count=200)])
    model = fitted("cascade-light", on)
    assert share_right(model, "nonword") > 0.7
    assert "prior weights" in on.notes[0]
