from hypothesis import given
from hypothesis import strategies as st

from spellbench.data.neighbours import NeighbourIndex

LETTERS = "abя𝒳"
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


@given(WORDS, WORDS)
def test_distance_one_equals_trying_every_edit(words, queries):
    for query, found in zip(queries, NeighbourIndex(words, 1).search(queries), strict=True):
        assert {words[at] for at in found} == one_edit(query) & set(words) - {query}


@given(WORDS, WORDS)
def test_distance_two_equals_comparing_every_word(words, queries):
    for query, found in zip(queries, NeighbourIndex(words, 2).search(queries), strict=True):
        assert found.tolist() == [at for at, word in enumerate(words) if 0 < distance(query, word) <= 2]
