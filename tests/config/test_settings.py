"""Settings on their way from a config to the code."""

import re
import sys
from importlib.resources import files

import pytest
import yaml

from helpers import corpus, fitted, shipped_config, training
from spellbench import InputError, Model
from spellbench.analysis.lexicons import LexiconSources
from spellbench.baselines.trigram import Trigram
from spellbench.cli.main import main
from spellbench.config.defaults import settings_of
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
        sorted([], size=size) if call == "builtin" else corpus(size=size) if call == "keyword" else fitted()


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


@pytest.mark.parametrize(
    ("name", "wrong", "message"),
    [
        ("trigram", {"order": 0}, "model.order must be a whole number of at least 1, not 0"),
        ("trigram", {"order": True}, "model.order must be a whole number of at least 1, not True"),
        ("trigram", {"max_edits": "x"}, "model.max_edits must be a whole number of at least 1, auto or null, not 'x'"),
        ("trigram", {"channel": "fited"}, "unknown model.channel 'fited'; did you mean fitted?"),
        ("trigram", {"arpa": "/no/such.arpa"}, "/no/such.arpa: no such file or folder"),
        ("bigram-channel", {"discount": 1}, "model.discount must be a number from 0.001 to 0.999, not 1"),
        ("collocation", {"smoothing": float("inf")}, "model.smoothing must be a number of at least 1e-09, not inf"),
        ("reranker", {"features": "F1"}, "model.features must be a list, such as [F1,F2,F3], not 'F1'"),
        ("cascade", {"lstm": {"max_epoch": 1}}, "unknown key 'model.lstm.max_epoch'; did you mean max_epochs?"),
    ],
)
def test_a_wrong_setting_gets_a_line_from_its_declaration(name, wrong, message):
    with pytest.raises(InputError) as raised:
        instantiate("model", shipped_config("model", name) | wrong)
    assert str(raised.value).startswith(message)


@pytest.mark.parametrize("file", sorted((files("spellbench.conf") / "model").iterdir()), ids=lambda file: file.name)
def test_a_config_repeats_no_default(file):
    written = yaml.safe_load(file.read_text(encoding="utf-8"))
    node = written["model"] if isinstance(written.get("model"), dict) else written
    for kind in settings_of(node):
        assert [key for key, value in kind.defaults().items() if key in node and node[key] == value] == []


def test_list_has_every_model_once_and_explains_its_settings(capsys):
    assert main(["list", "model"]) == 0
    lines = capsys.readouterr().out.splitlines()
    unfolded = [line.split()[0] for line in lines if re.match(r"  \S", line)]
    folded = re.findall(r"[\w-]+", " ".join(re.findall(r"\n +also (.*(?:\n {30}.*)*)", "\n".join(lines))))
    assert sorted(unfolded + folded) == sorted(name for group, name in CHOICES if group == "model")
    assert lines.index(" n-grams:") < next(at for at, line in enumerate(lines) if line.startswith("  reranker "))
    assert "reranker-baseline" in folded
    assert main(["list", "model=trigram-wide"]) == main(["list", "run"]) == 0
    shown = " ".join(capsys.readouterr().out.split())
    assert "model.order=3 of the n-gram model (a whole number of at least 1)" in shown
    assert "model.channel=fitted" in shown
    assert "split.test=0.06" in shown
