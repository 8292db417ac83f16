"""Marks that a language's forms drop must not change what a network makes of a word."""

import pytest
import transformers

from checkpoints import tiny_checkpoint
from helpers import config, language, shipped_config, toy_documents, toy_pairs, training
from spellbench.baselines.cascade.context import following
from spellbench.config.instantiating import instantiate
from spellbench.data.corpus import Corpus
from spellbench.data.suspects import gap_in
from spellbench.languages.language import Language

PLAIN = ["The cook serves the warm lake near a sweet bred today.", "The diver's boat crosses the deep cake again."]
MARKED = [
    "The cook\u064e serv\u0301es the warm la\u064ek\u064ee near a sw\u0640eet b\u0301red to\xadday.",
    "The diver's bo\u200dat cros\u200cses the de\u200bep c\u064ea\u0640ke again.",
]


@pytest.mark.parametrize(
    ("code", "typed", "read"),
    [
        ("ru", "Ёлка и за\u0301мок, мои\u0306 café", "Ёлка и замок, мой café"),
        ("ar", "أَكَلَ الطـالب", "أكل الطالب"),
        ("en", "It’s co‑op cafe\u0301 so\xadft", "It’s co‑op café soft"),
        ("sr", "Ку\u0301ћа", "Ку\u0301ћа"),
    ],
)
def test_a_gap_loses_only_the_marks_that_its_language_drops(code, typed, read):
    gap = gap_in(f"{typed} x {typed}", len(typed) + 1, len(typed) + 2, [typed], language(code))
    assert following(typed, gap, language(code)) == (f"{read} {read} ", [read], f" {read}")


@pytest.fixture(scope="module")
def toy_training():
    """The toy corpus, in a language that drops marks of Russian and Arabic."""
    with_marks = Language(**config("language=en")["language"] | {"fold": {"\u0301\u064e\u0640": ""}})
    pairs = [(pair.source, pair.target) for pair in toy_pairs(["semantic", "nonword"], count=60)]
    return training(Corpus("toy", toy_documents(count=8), with_marks), pairs)


@pytest.mark.parametrize(
    ("name", "architecture", "settings"),
    [
        *(("mlm", "roberta", {"mode": mode, "backend": "torch"}) for mode in ("fast", "slot", "unmasked")),
        ("mlm", "roberta", {"mode": "pll", "backend": "torch", "shortlist": 2}),
        ("causal-lm", "gpt2", {}),
        ("mlm-surprisal", "roberta", {}),
        ("one-pass", "roberta", {"backend": "torch", "revision": None, "training_tokens": 1}),
        ("token-classifier", "roberta", {}),
        ("cascade", "gpt2", {"neural": False}),
    ],
)
def test_marks_change_no_score(tmp_path, toy_training, name, architecture, settings):
    folder = tiny_checkpoint(tmp_path, architecture, "bpe", headless=name == "token-classifier")
    if name == "token-classifier":
        transformers.AutoModelForTokenClassification.from_pretrained(folder).save_pretrained(folder)
    network = {"rescorer" if name == "cascade" else "checkpoint": folder}
    model = instantiate("model", shipped_config("model", name) | network | settings)
    model.fit(toy_training)

    def scores(texts):
        found = model.predict(list(map(toy_training.language.sentence, texts)))
        return [finding.score for of_sentence in found for finding in of_sentence]

    assert scores(PLAIN)
    assert scores(MARKED) == pytest.approx(scores(PLAIN), abs=1e-4)
