"""Each quick way of the scorer gives what the long way does."""

import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spellbench.evaluation import schemes
from spellbench.evaluation.references import References, untouched_counts
from spellbench.text.tidying import INVISIBLE, comparable
from spellbench.text.tokenised import clitics_attached, with_clitics_attached

PIECES = [
    "l",
    "\u02bc",
    "do",
    "n't",
    "'s",
    "’",
    "-",
    ",",
    ".",
    "``",
    "(a)",
    "学a",
    "e\u0301",
    "a\xadb",
    "1,5",
    "\xa0",
    " ",
    " ",
    " ",
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=12).map("".join)


@given(TEXTS)
def test_words_are_the_text_of_their_spans(text):
    exact = schemes.SCHEMES["exact"]
    assert exact.words(text) == [comparable(text[start:end]) for start, end in exact.spans(text)]
    assert clitics_attached(text) == with_clitics_attached(text)[0]


@pytest.mark.parametrize("scheme", schemes.SCHEMES.values(), ids=schemes.SCHEMES)
@given(TEXTS)
def test_an_untouched_sentence_counts_as_a_judged_one(scheme, text):
    assert untouched_counts(text, scheme) == References(text, [text], scheme).judge(text).counts


def test_no_character_slips_past_a_quick_search():
    letters = schemes._UNSPACED_LETTER.findall("".join(map(chr, range(sys.maxunicode + 1))))
    assert schemes.has_unspaced_script(min(letters))
    assert not any(map(str.isprintable, INVISIBLE + "\xa0\u2007\u202f"))
