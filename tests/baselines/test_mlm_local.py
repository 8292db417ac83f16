import pytest
import torch
import transformers

from helpers import QUICK, corpus, fitted, language, share_right, toy_corpus, training
from spellbench.baselines.neural.scoring.exact import MaskedScorer
from spellbench.baselines.neural.scoring.lstm import LstmScorer
from spellbench.baselines.neural.settings import LstmSettings
from spellbench.baselines.neural.training.lstm import TrainedLstm
from spellbench.data.lexicon import Lexicon, WordList
from spellbench.data.suspects import Suspects


@pytest.fixture(scope="module")
def lstm():
    return toy_corpus().derive(TrainedLstm, settings=LstmSettings(**QUICK), seed=1)


@torch.no_grad()
def test_the_network_sees_both_sides_but_not_the_word_or_the_padding(lstm):
    def at_third_word(*texts):
        return lstm.network(**lstm.tokenizer(list(texts), return_tensors="pt", padding=True)).logits[0, 3]

    plain = at_third_word("the warm cake today")
    assert torch.allclose(plain, at_third_word("the warm goat today"), atol=1e-5)
    assert torch.allclose(plain, at_third_word("the warm cake today", "a " * 9), atol=1e-5)
    assert not torch.allclose(plain, at_third_word("a warm cake today"), atol=1e-3)
    assert not torch.allclose(plain, at_third_word("the warm cake again"), atol=1e-3)


def test_one_pass_equals_masking_each_word(lstm):
    texts, lexicon = ["Cake and a warm lake.", "The cook serves the desert near a horse today"], training().lexicon
    suspects = Suspects.of_neighbours(list(map(language().sentence, texts)), lexicon)
    expected = MaskedScorer(lstm.network, lstm.tokenizer).gains(suspects)
    assert LstmScorer(lstm.network, lstm.tokenizer).gains(suspects) == pytest.approx(expected, abs=1e-3)


def test_the_seed_decides_the_weights(lstm):
    def same_weights(seed):
        again = TrainedLstm.build(toy_corpus(), LstmSettings(**QUICK), seed).network
        return all(map(torch.equal, lstm.network.parameters(), again.parameters()))

    assert same_weights(1)
    assert not same_weights(2)


def test_a_word_that_was_never_seen_is_scored_by_its_ending():
    stems = [first + second + "рн" for first in "бвгдзклмпр" for second in "аоуие"]
    text = corpus([f"вижу {stem}ую" for stem in stems] * 8 + [f"это {stem}ая" for stem in stems] * 8, "ru")
    trained = text.derive(TrainedLstm, settings=LstmSettings(**QUICK | {"max_epochs": 20}), seed=1)
    lexicon = Lexicon(WordList(["черную"], ["черную"], None), language("ru"))
    suspects = Suspects.of_neighbours(
        [language("ru").sentence(f"{word} черная") for word in ("вижу", "это")], lexicon, 2
    )
    after_verb, after_pronoun = LstmScorer(trained.network, trained.tokenizer).gains(suspects)
    assert after_verb > 1 > -1 > after_pronoun


def test_it_saves_and_loads_as_a_transformers_model(toy_network):
    text, folder = "The cook bakes the warm [MASK] with a sweet bread today.", str(toy_network)
    for model in (
        fitted("mlm-local", **QUICK),
        fitted("mlm-local", checkpoint=folder),
        fitted("mlm", checkpoint=folder),
    ):
        assert share_right(model, "semantic") > 0.85
    [best] = transformers.pipeline("fill-mask", model=folder)(text, targets=["cake", "lake"], top_k=1)
    assert best["token_str"] == "cake"


@pytest.mark.parametrize(
    ("corpus_tokens", "wanted", "tokens", "hidden"),
    [
        (1e5, "auto", 6e5, 160),
        (2e6, "auto", 3e6, 160),
        (35e6, "auto", 35e6, 192),
        (1e9, "auto", 1e8, 384),
        (35e6, 1e6, 1e6, 160),
    ],
)
def test_size_and_training_length_follow_the_corpus(corpus_tokens, wanted, tokens, hidden):
    settings = LstmSettings(training_tokens=wanted).size_for(int(corpus_tokens))
    assert (settings.training_tokens, settings.hidden_size) == (tokens, hidden)
