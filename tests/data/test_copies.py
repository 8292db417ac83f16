import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import corpus
from spellbench.data import copies
from spellbench.data.copies import copies_in

TEST_SENTENCE = "The old harbour didn't close until the last ferry had left for the islands."


def word_edits(first, second):
    row = list(range(len(second) + 1))
    for done, word in enumerate(first, 1):
        above, row = row, [done]
        for at, other in enumerate(second):
            row.append(min(above[at] + (word != other), above[at + 1] + 1, row[at] + 1))
    return row[-1]


def is_copy_slowly(words, original):
    runs = [original[start : start + 10] for start in range(len(original) - 9)]
    shares_run = any(words[start : start + 10] in runs for start in range(len(words)))
    return shares_run or (len(original) >= 5 and word_edits(words, original) <= len(original) // 6)


@pytest.mark.parametrize(
    ("text", "is_copy"),
    [
        ("the old harbour did n't close until the last ferry had left for the islands .", True),
        ("The old port didn't close until the last boat had left for the islands.", True),
        ("The harbour didn't close until the very last ferry had left for the islands!", True),
        (f"It is said in the village, and the records agree with it, that {TEST_SENTENCE}", True),
        ("The new port didn't close until the last boat had left for the islands.", False),
        ("The last ferry had left for the islands.", False),
        ("Thank you very much.", False),
        ("...", False),
    ],
)
def test_what_counts_as_a_copy(text, is_copy):
    assert copies_in(corpus([text]), {TEST_SENTENCE, "Thank you very much.", "!"}).tolist() == [is_copy]


def test_a_copy_in_another_script():
    protected = {"Juče smo svi išli u staru školu."}
    assert copies_in(corpus(["Јуче смо сви ишли у нову школу.", "Јуче."], "sr"), protected).tolist() == [True, False]


@given(st.integers(0, 10**6))
def test_the_search_equals_comparing_every_pair(seed):
    rng = random.Random(seed)
    originals = [rng.choices("abcd", k=rng.randrange(1, 26)) for _ in range(4)]
    sentences = []
    for words in map(list, rng.choices(originals, k=20)):
        for _ in range(rng.randrange(6)):
            at = rng.randrange(len(words) + 1)
            words[at : at + rng.randrange(2)] = rng.choices("abcde", k=rng.randrange(2))
        sentences.append(words)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(copies, "_BLOCK", 7)
        found = copies.Copies.build(corpus(map(" ".join, sentences)), list(map(" ".join, originals))).is_copy
    assert found.tolist() == [any(is_copy_slowly(words, original) for original in originals) for words in sentences]
