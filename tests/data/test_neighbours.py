from hypothesis import given
from hypothesis import strategies as st

from spellbench.data.neighbours import NeighbourIndex

LETTERS = "aAbя𝒳"  # "a" and "A" share a bit in the sets of letters that the scan compares
WORDS = st.lists(st.text(LETTERS, min_size=1, max_size=6), max_size=40, unique=True)


def one_edit(word):
    cuts = [(word[:at], word[at:]) for at in range(len(word) + 1)]
    return {
        *(left + letter + right[skip:] for left, right in cuts for letter in ["", *LETTERS] for skip in (0, 1)),
        *(left + right[1] + right[0] + right[2:] for left, right in cuts if len(right) > 1),
    }


def distance(a, b):
    """The textbook recursion for optimal string alignment."""
    table = {}
    for i in range(len(a) + 1):
        for j in range(len(b) + 1):
            if not (i and j):
                table[i, j] = i + j
                continue
            table[i, j] = min(table[i - 1, j] + 1, table[i, j - 1] + 1, table[i - 1, j - 1] + (a[i - 1] != b[j - 1]))
            if i > 1 and j > 1 and a[i - 2 : i] == b[j - 2 : j][::-1]:
                table[i, j] = min(table[i, j], table[i - 2, j - 2] + 1)
    return table[len(a), len(b)]


def scanned_and_indexed(words, distance, queries):
    """A few queries are answered by a scan, and many by the index."""
    index = NeighbourIndex(words, distance)
    few = index.search(queries)
    assert "_entries" not in vars(index)
    many = index.search([*queries, *["a"] * 300])[: len(queries)]
    assert "_entries" in vars(index)
    return zip(queries * 2, few + many, strict=True)


@given(WORDS, WORDS)
def test_distance_one_equals_trying_every_edit(words, queries):
    for query, found in scanned_and_indexed(words, 1, queries):
        assert {words[at] for at in found} == one_edit(query) & set(words) - {query}


@given(WORDS, WORDS)
def test_distance_two_equals_comparing_every_word(words, queries):
    for query, found in scanned_and_indexed(words, 2, queries):
        assert found.tolist() == [at for at, word in enumerate(words) if 0 < distance(query, word) <= 2]


def test_empty_and_very_long_strings_have_no_neighbours():
    words = ["", "b", "a" * 48, "a" * 49]
    assert not any(len(found) for _, found in scanned_and_indexed(words, 1, words))
