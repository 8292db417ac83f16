import pytest

from helpers import language
from spellbench.checking.personal import PersonalWords


@pytest.mark.parametrize(
    ("code", "word", "joined", "other"),
    [
        (
            "ko",
            "스펠벤치",
            "스펠벤치 스펠벤치는 스펠벤치에서는 스펠벤치들도 스펠벤치입니다",
            "스펠벤치늗 스펠벤키는 스펠",
        ),
        ("ko", "Hydra", "Hydra를 Hydra로부터", "Hydras"),
        ("ar", "هيدرا", "وهيدرا بالهيدرا", "هيدرام"),
        ("generic", "Frobber", "dell'frobber jusqu’frobber", "xyzzy'frobber"),
        ("en", "Frobber", "frobber's l'frobber", "frobbers frob"),
    ],
)
def test_a_listed_word_is_known_with_what_the_language_joins_to_it(code, word, joined, other):
    words = PersonalWords(language(code), [word])
    assert [form for form in f"{joined} {other}".split() if language(code).normalise(form) in words] == joined.split()
