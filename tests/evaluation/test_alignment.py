from functools import cache

from hypothesis import given, settings
from hypothesis import strategies as st

from spellbench.evaluation.alignment import changed_stretches

WORDS = st.sampled_from("abcde")


def least_cost(left, right):
    """An insertion or a deletion costs 10, and a substitution 19."""

    @cache
    def cost(i, j):
        if not i or not j:
            return 10 * (i + j)
        return min(cost(i - 1, j) + 10, cost(i, j - 1) + 10, cost(i - 1, j - 1) + 19 * (left[i - 1] != right[j - 1]))

    return cost(len(left), len(right))


@settings(max_examples=300)
@given(st.lists(st.tuples(WORDS, st.none() | WORDS), max_size=9))
def test_replaced_words_are_aligned_at_the_least_cost(places):
    source, other = [word for word, _ in places], [new or word for word, new in places]
    sizes = [(end - start, last - first) for start, end, first, last in changed_stretches(source, other)]
    assert sum(19 * min(size) + 10 * (max(size) - min(size)) for size in sizes) == least_cost(source, other)
