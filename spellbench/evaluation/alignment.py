"""Which words changed between two versions of a sentence."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from rapidfuzz.distance import Indel, LCSseq, Levenshtein

# In tenths. A substitution just under two single steps keeps as many words matched as it can.
_STEP, _SUBSTITUTION = 10, 19
# Larger tables are split at the matches of a bit-parallel alignment, or their time would be quadratic.
_LARGEST_TABLE = 250_000
_LONGEST_STRETCH = 2_000


class Change(NamedTuple):
    """`source[start:end]` becomes `other[other_start:other_end]`."""

    start: int
    end: int
    other_start: int
    other_end: int


change_of = partial(tuple.__new__, Change)  # from its four numbers, in half the time


def align(source: Sequence[str], other: Sequence[str]) -> list[Change]:
    """The changes as the official scorer of SpellRuEval finds them."""
    return [piece for stretch in changed_stretches(source, other) for piece in cut_at_word_ends(stretch, source, other)]


def changed_stretches(source: Sequence[str], other: Sequence[str]) -> list[Change]:
    """What lies between the words that match."""
    end, other_end = len(source), len(other)
    while end and other_end and source[end - 1] == other[other_end - 1]:
        end, other_end = end - 1, other_end - 1
    start, shorter = 0, min(end, other_end)
    while start < shorter and source[start] == other[start]:
        start += 1
    # Matches are made from the right, so a word of the common opening may belong with a later twin.
    if start and end != other_end:
        changed = {*source[start:end], *other[start:other_end]}
        while start and source[start - 1] in changed:
            start -= 1
    if start == end == other_end:
        return []
    left, right = source[start:end], other[start:other_end]
    shared = set(left).intersection(right)
    stretches, after, other_after = [], 0, 0
    for i, j in [*(_matches(left, right, shared) if shared else ()), (len(left), len(right))]:
        if i > after or j > other_after:
            stretches.append(change_of((start + after, start + i, start + other_after, start + j)))
        after, other_after = i + 1, j + 1
    return stretches


def _matches(left: Sequence[str], right: Sequence[str], shared: set[str]) -> list[tuple[int, int]]:
    kept_left = [at for at, word in enumerate(left) if word in shared]
    kept_right = [at for at, word in enumerate(right) if word in shared]
    # The usual case: the shared words are the same on both sides, so they can only match in turn.
    if len(kept_left) == len(kept_right) and [left[at] for at in kept_left] == [right[at] for at in kept_right]:
        return list(zip(kept_left, kept_right, strict=True))
    if len(left) * len(right) > _LARGEST_TABLE:
        blocks = Indel.editops(left, right).as_matching_blocks()
        return [(block.a + step, block.b + step) for block in blocks for step in range(block.size)]
    if len(left) == len(right):
        in_place = [(at, at) for at in kept_left if left[at] == right[at]]
        # If no alignment matches more words, one that shifts any can only cost more.
        if len(in_place) == LCSseq.similarity(left, right):
            return in_place
    return _cheapest_matches(left, right)


def _cheapest_matches(left: Sequence[str], right: Sequence[str]) -> list[tuple[int, int]]:
    table = [list(range(0, _STEP * (len(right) + 1), _STEP))]
    for word in left:
        above = table[-1]
        cost = above[0] + _STEP
        row = [cost]
        for other, diagonal, up in zip(right, above, above[1:], strict=False):
            if word == other:
                cost = diagonal
            else:
                cost = (cost if cost < up else up) + _STEP
                if diagonal + _SUBSTITUTION < cost:
                    cost = diagonal + _SUBSTITUTION
            row.append(cost)
        table.append(row)
    matches = []
    i, j = len(left), len(right)
    while i and j:
        if left[i - 1] == right[j - 1]:
            matches.append((i - 1, j - 1))
            i, j = i - 1, j - 1
        elif table[i][j] == table[i - 1][j - 1] + _SUBSTITUTION:
            i, j = i - 1, j - 1
        elif table[i][j] == table[i][j - 1] + _STEP:
            j -= 1
        else:
            i -= 1
    return matches[::-1]


def cut_at_word_ends(stretch: Change, source: Sequence[str], other: Sequence[str]) -> Iterator[Change]:
    """Cut wherever a cheapest alignment of the characters passes a word end on both sides at once."""
    start, end, other_start, other_end = stretch
    while end - start > 1 and other_end - other_start > 1:
        if end - start + other_end - other_start > _LONGEST_STRETCH // 2 + 1:  # too long, with no need to measure it
            cut = (1, 1) if end - start == other_end - other_start else None
        else:
            cut = _first_cut(source[start:end], other[other_start:other_end])
        if cut is None:
            break
        yield Change(start, start + cut[0], other_start, other_start + cut[1])
        start, other_start = start + cut[0], other_start + cut[1]
    yield change_of((start, end, other_start, other_end))


def _first_cut(left: Sequence[str], right: Sequence[str]) -> tuple[int, int] | None:
    a, b = " ".join(left), " ".join(right)
    if len(a) + len(b) > _LONGEST_STRETCH:
        return (1, 1) if len(left) == len(right) else None
    cheapest = Levenshtein.distance(a, b)
    a_ends, b_ends = (list(accumulate(len(word) + 1 for word in words[:-1])) for words in (left, right))
    for taken in range(len(a_ends) + len(b_ends) - 1):
        for i in range(max(0, taken - len(b_ends) + 1), min(taken + 1, len(a_ends))):
            x, y = a_ends[i] - 1, b_ends[taken - i] - 1
            if Levenshtein.distance(a[:x], b[:y]) + Levenshtein.distance(a[x:], b[y:]) == cheapest:
                return i + 1, taken - i + 1
    return None


def join_to_cover(changes: list[Change], spans: Sequence[Change]) -> list[Change]:
    """Join the changes that, with the unchanged words between them, cover exactly the source of a span."""
    joined: list[Change] = []
    done = 0
    for start, end, _, _ in spans:
        while done < len(changes) and changes[done].start < start:
            joined.append(changes[done])
            done += 1
        last = done
        while last < len(changes) and changes[last].start < end:
            last += 1
        if last == done or changes[last - 1].end > end or (joined and joined[-1].end > start):
            continue
        opening, closing = changes[done], changes[last - 1]
        other_start = opening.other_start - (opening.start - start)
        joined.append(Change(start, end, other_start, closing.other_end + (end - closing.end)))
        done = last
    return joined + changes[done:]
