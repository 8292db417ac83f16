import pytest

from helpers import corpus, language, training
from spellbench import Finding
from spellbench.checking.slip_features import FEATURES, Doubt
from spellbench.checking.usage import Usage
from spellbench.checking.word_sources import WordSources

WORDS = "the transfer transferred global value list a lot of it use case"
SHAPES = ["opening-added", "ending-added", "omission", "doubling", "swap", "vowels", "unlikely-replacement", "split"]
SHAPES += ["new-prefix", "new-suffix", "function-word"]


def features(typed, meant, code=""):
    text = f"We saw {typed} there."
    usage = Usage(f"{text} `{code}`", [language().sentence(text)])
    doubt = Doubt(text, Finding(7, 7 + len(typed), 0.5, (meant,)), usage, WordSources(training(corpus([WORDS]), [])))
    return {name: feature(doubt) for name, feature in FEATURES.items()}


@pytest.mark.parametrize(
    ("typed", "meant", "expected"),
    [
        ("transfered", "transferred", {"omission", "doubling"}),
        ("teh", "the", {"swap", "function-word"}),
        ("globals", "global", {"ending-added", "new-suffix"}),
        ("rvalue", "value", {"opening-added"}),
        ("unlist", "enlist", {"vowels", "new-prefix"}),
        ("semver", "server", {"unlikely-replacement"}),
        ("usecase", "use case", {"split"}),
    ],
)
def test_the_shape_of_a_difference(typed, meant, expected):
    found = features(typed, meant)
    assert {name for name in SHAPES if found[name]} == expected


def test_code_shows_that_a_word_is_a_term():
    found = [features("widgit", "widget", code) for code in ("", "make_widgit()", "widgits")]
    assert [(each["outside-prose"], each["relative"]) for each in found] == [
        (False, False),
        (True, False),
        (False, True),
    ]
