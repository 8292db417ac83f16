"""Settings on their way from a config to the code."""

import sys
from importlib.resources import files

import pytest

from helpers import corpus, fitted, shipped_config, training
from spellbench import InputError, Model
from spellbench.analysis.lexicons import LexiconSources
from spellbench.baselines.trigram import Trigram
from spellbench.config.instantiating import instantiate
from spellbench.generation.settings import ErrorSettings
from spellbench.languages.language import Language

MAKERS = {
    "model": lambda node: instantiate("model", node),
    "errors": lambda node: ErrorSettings(**node),
    "language": lambda node: Language(**node),
    "lexicon": lambda node: LexiconSources(**node),
    "analyser": lambda node: instantiate("analyser", node, Language()),
}
CHOICES = [("errors", "realword"), ("language", "en"), ("lexicon", "wide"), ("analyser", "crf")]
CHOICES += sorted(("model", file.name.removesuffix(".yaml")) for file in (files("spellbench.conf") / "model").iterdir())


def spoiled(node):
    """The node with one flag or number made a word, for each of them."""
    for key, value in node.items():
        if isinstance(value, int | float):
            yield key, node | {key: "no" if isinstance(value, bool) else "many"}
        elif isinstance(value, dict) and "_target_" not in value:
            yield from ((inner, node | {key: changed}) for inner, changed in spoiled(value))


@pytest.mark.parametrize(("group", "name"), CHOICES)
def test_every_flag_and_number_of_a_config_is_checked(group, name):
    if name == "kenlm":
        pytest.importorskip("kenlm")
    node = shipped_config(group, name)
    assert MAKERS[group](node) is not None
    for key, changed in spoiled(node):
        with pytest.raises(InputError, match=f"{key} must be"):
            MAKERS[group](changed)


class Mine(Trigram):
    def __init__(self, scheme="a", origin="b", name="c", quick=False, careful: "bool | None" = None, **options):
        super().__init__(**options)
        self.given = scheme, origin, name


class Plain(Model):
    pass


class Open(Model):
    def __init__(self, **options):
        self.given = options


class Faulty(Model):
    def __init__(self, size=1, call="keyword"):
        sorted([], size=size) if call == "builtin" else Language(size=size) if call == "keyword" else fitted()


@pytest.fixture
def make(monkeypatch):
    monkeypatch.setitem(sys.modules, "mine", sys.modules[__name__])
    return lambda target, **node: instantiate("model", {"_target_": f"mine.{target}", **node})


def test_a_users_model_gets_the_arguments_that_it_takes(make):
    described = {"scheme": "bio", "origin": "web", "name": "the row"}
    assert make("Mine", **described).given == ("bio", "web", "c")
    assert make("Open", **described).given == {"scheme": "bio", "origin": "web"}
    assert isinstance(make("Plain", **described), Plain)


@pytest.mark.parametrize("flag", ["quick", "careful"])
def test_a_users_flags_are_checked(make, flag):
    with pytest.raises(InputError, match=f"model.{flag} must be true or false, not 'off'"):
        make("Mine", **{flag: "off"})


@pytest.mark.parametrize("call", ["keyword", "builtin", "too few"])
def test_a_fault_inside_a_constructor_is_not_blamed_on_the_config(make, call):
    with pytest.raises(TypeError):
        make("Faulty", size=2, call=call)
    with pytest.raises(InputError, match=r"unknown key 'model\.ordr'; did you mean order"):
        make("Mine", ordr=2)


def test_a_second_fit_keeps_nothing_of_the_first():
    long, short = "the cook bakes the warm {} with a sweet bread today", "the {}"

    def wrong_in(wrong, clean):
        return training(pairs=[(wrong.format("lake"), wrong.format("cake")), (clean.format("cake"),) * 2] * 9)

    model = fitted("trigram", wrong_in(long, short))
    first = model.rate_per
    model.fit(wrong_in(short, long))
    assert (first, model.rate_per) == ("word", "sentence")

    checker, on = fitted("symspell"), training(corpus(["Only other words."]), [])
    sentence = on.language.sentence("cake")
    assert checker.predict([sentence]) == [[]]
    checker.fit(on)
    assert len(checker.predict([sentence])[0]) == 1


@pytest.mark.parametrize(
    ("name", "declares"),
    [("trigram", False), ("symspell", False), ("class-lm", True), ("hunspell", True), ("reranker-baseline", True)],
)
def test_a_system_declares_its_word_lists(name, declares):
    fitted(name, on := training())
    assert bool(on.word_lists) == declares
