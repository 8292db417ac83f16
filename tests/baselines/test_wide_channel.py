"""Wide candidates, the fitted channel, and the scorers that the cascade adds to it."""

import math

import numpy as np
import pytest
from rapidfuzz.distance import OSA

from helpers import config, corpus, corrected, fitted, language, toy_pairs, training
from spellbench.analysis.lexicons import LexiconSources
from spellbench.baselines.shared.candidates import CandidateGenerator
from spellbench.baselines.shared.channel.class_scoring import ClassScorer
from spellbench.baselines.shared.channel.pair_features import PAIR_FEATURES, feature_table
from spellbench.baselines.shared.channel.web_bigrams import WebBigrams
from spellbench.baselines.shared.channel.word_pairs import PairFacts, WordPairs
from spellbench.baselines.shared.parts import Parts
from spellbench.data.suspects import Suspects

WORDS = "its it's their there they're piece peace phone photograph receive deceive table cable stable tab dog's dogs"


def with_words(words, code="en"):
    return training(corpus([words], code), pairs=[])


def candidates(on, form):
    return set(on.lexicon.spell(CandidateGenerator(PairFacts(Parts(on))).of([form])[0].tolist()))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("its", "it's"),
        ("it's", "its"),
        ("there", "they're"),
        ("peace", "piece"),
        ("fone", "phone"),
        ("fotograf", "photograph"),
    ],
)
def test_apostrophes_confusion_sets_and_sound_alikes_are_candidates(typed, meant):
    assert meant in candidates(with_words(WORDS), typed)


def test_every_word_within_two_edits_is_a_candidate_and_the_typed_word_is_not():
    on = training(pairs=[])
    for typed in ("cake", "hourse", "dessrt", "mle"):
        near = {form for form in on.lexicon.forms if 0 < OSA.distance(typed, form) <= 2}
        assert near <= candidates(on, typed) - {typed}
        assert typed not in candidates(on, typed)


@pytest.mark.parametrize(
    ("typed", "meant"), [("учится", "учиться"), ("учиться", "учится"), ("раненый", "раненный"), ("данный", "даный")]
)
def test_russian_spellings_that_only_grammar_tells_apart(typed, meant):
    assert meant in language("ru").confusable_spellings(typed)


@pytest.mark.parametrize(
    ("typed", "meant", "present", "absent"),
    [
        ("recieve", "receive", "swap same-sound", "two-edits omission"),
        ("tabble", "table", "insertion doubling longer", "swap"),
        ("tble", "table", "omission shorter", "doubling other-opening"),
        ("vable", "cable", "adjacent-key other-opening", "other-ending"),
        ("its", "it's", "apostrophe confusion-set", "possessive"),
        ("dogs", "dog's", "apostrophe possessive", "other-contraction"),
        ("tab", "table", "two-edits other-ending", "three-edits"),
    ],
)
def test_the_features_of_a_pair(typed, meant, present, absent):
    facts = PairFacts(Parts(with_words(WORDS)))
    pairs = WordPairs(facts, facts.typed([typed]), np.array([0]), np.array([facts.lexicon.index[meant]]))
    values = dict(zip(PAIR_FEATURES, feature_table(pairs)[:, 0], strict=True))
    assert {values[name] for name in present.split()} == {1}
    assert {values[name] for name in absent.split()} == {0}


def test_the_prior_alone_corrects_and_pooled_pairs_move_the_channel():
    text = "The cook bakes the warm {} with a sweet bread today."
    alone = fitted("trigram-wide", training(pairs=[]))
    assert corrected(alone, text.format("caike")) == corrected(alone, text.format("kaek")) == text.format("cake")
    on = training(pairs=[])
    on.pooled = [training(pairs=[(p.target.replace("cake", "caek"), p.target) for p in toy_pairs(["nonword"])]).tuning]
    swap = list(PAIR_FEATURES).index("swap")
    prior, pooled = (model.regression.weights for model in (alone, fitted("trigram-wide", on)))
    assert pooled.channel[1, swap] > prior.channel[1, swap]
    assert pooled.others["non-word"] == prior.others["non-word"]  # the error rate is the run's own


def suspects_in(on, text, position, words):
    ids = np.array([on.lexicon.index[word] for word in words])
    return Suspects.of_candidates([on.language.sentence(text)], on.lexicon, [(0, position)], [ids])


def test_word_classes_judge_a_pair_of_words_that_the_corpus_lacks(monkeypatch):
    monkeypatch.setattr("spellbench.baselines.shared.word_classes._OWN_CLASS", 0)
    texts = [f"They sold their {noun}." for noun in ("cars", "books", "horses")] + ["It is there.", "They sold there."]
    on = training(corpus(texts * 3), pairs=[])
    scorer = ClassScorer(Parts(on))
    assert scorer.gains(suspects_in(on, "They sold there bags.", 2, ["their"])) > 1
    assert scorer.gains(suspects_in(on, "They sold there.", 2, ["their"])) < -1


def test_web_bigrams_against_the_files_own_counts():
    from spellbench.text.files import package_file

    def counts(name):
        rows = (line.rpartition(" ") for line in package_file("symspellpy", name).read_text("utf-8-sig").splitlines())
        return {words: int(count) for words, _, count in rows}

    words, pairs = counts("frequency_dictionary_en_82_765.txt"), counts("frequency_bigramdictionary_en_243_342.txt")
    fit = {word: pairs[f"a {word}"] * pairs[f"{word} of"] / words[word] ** 2 for word in ("piece", "peace")}
    on = with_words("a piece peace of")
    scorer, expected = WebBigrams(Parts(on)), pytest.approx(math.log(fit["piece"] / fit["peace"]))
    assert scorer.gains(suspects_in(on, "a peace of", 1, ["piece"]))[0] == expected
    assert scorer.gain_of(["a", "peace", "of"], 1, 2, ["piece"]) == expected


def test_contractions_are_words_of_a_tokenised_corpus_too_but_not_for_a_generator():
    text = corpus(["We do n't go and he is n't here .", "I can't."] * 3)
    assert {"don't", "isn't", "can't"} <= set(LexiconSources().lexicon(text, None).forms)
    assert not any("'" in form for form in LexiconSources().lexicon(text, None, contractions=False).forms)


@pytest.mark.parametrize(("name", "settings"), [("reranker", {}), ("cascade", {"neural": False})])
def test_arabic_spelling_that_normalising_folds_is_restored(name, settings):
    subjects, places = ["أنا", "أحمد", "أنت", "الطالب"], ["المدرسة", "الجامعة", "المكتبة", "الحديقة"]
    texts = [f"{who} {verb} إلى {where}" for who in subjects for where in places for verb in ("ذهب", "وصل")]

    def careless(text):
        return text.translate(str.maketrans("أإةى", "ااهي"))

    pairs = [(careless(text), text) for text in texts[1:]] + [(text, text) for text in texts[1:]]
    model = fitted(name, training(corpus(texts * 3, "ar"), pairs * 2), **settings)
    assert corrected(model, careless(texts[0]), "ar") == corrected(model, texts[0], "ar") == texts[0]


def test_the_three_families_have_the_same_candidates_and_channel():
    shared = ("candidates", "channel", "word_classes", "max_edits", "rate_per")
    configs = [
        config(f"model={name}")["model"] for name in ("trigram-wide", "cooccurrence-channel", "mlm", "causal-lm")
    ]
    assert {tuple(map(node.get, shared)) for node in configs} == {("wide", "fitted", True, "auto", "auto")}


def test_the_fitted_channel_learns_which_classes_of_word_go_wrong():
    # Every word is as common, and a unigram model reads no context, so only the classes can choose.
    nouns, adjectives = ["cake", "lake", "boat", "goat", "cow", "vow"], ["fake", "sad", "bad", "big", "hot", "pot"]
    pairs = [("a boat", "a goat"), ("a goat", "a boat"), ("a cow", "a vow"), ("a vow", "a cow")]
    pairs += [(f"a {word}",) * 2 for word in adjectives[1:]]
    on = training(corpus([f"a {word}" for word in nouns + adjectives] * 3), pairs * 20)

    def lead_of_the_noun(word_classes):
        model = fitted("trigram-wide", on, order=1, word_classes=word_classes)
        suspects = model.candidates([language().sentence("lake")])
        odds = dict(zip(on.lexicon.spell(suspects.words.tolist()), model.regression.log_odds(suspects), strict=True))
        return odds["cake"] - odds["fake"]

    assert abs(lead_of_the_noun(False)) < 0.5 < 2 < lead_of_the_noun(True)
