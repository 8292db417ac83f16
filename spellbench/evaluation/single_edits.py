"""Cutting changed stretches into single edits, so that a right fix counts whatever stands beside it."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import product

from rapidfuzz.distance import OSA

from .alignment import Change, change_of, changed_stretches, cut_at_word_ends, join_to_cover

# Inserting or deleting a token costs 1. Replacing one costs less than both, and the less the more alike the two are.
_UNLIKE_WORDS, _MARK_FOR_WORD, _SPLIT = 1.9, 1.99, 0.5
_ROUNDING = 1e-9
_MOST_PIECES = 4  # that a word may be split into
_LARGEST_TABLE = 400
# How many tokens an edit takes from each side. Of two equally cheap cuts, the one with the earlier last step wins.
_STEPS = [(1, 1), (0, 1), (1, 0), *(step for size in range(2, _MOST_PIECES + 1) for step in ((1, size), (size, 1)))]


def single_edits(source: Sequence[str], other: Sequence[str]) -> list[Change]:
    """Each replaces a token, splits or merges a word, or inserts or deletes a run of words or of punctuation."""
    edits: list[Change] = []
    for stretch in changed_stretches(source, other):
        start, end, first, last = stretch
        if end - start <= 1 and last - first <= 1:  # nothing to cut, and a match parts it from the edit before
            edits.append(stretch)
            continue
        if _table_size(stretch) <= _LARGEST_TABLE:
            cuts = _cut(stretch, source, other)
        else:
            cuts = [edit for piece in cut_at_word_ends(stretch, source, other) for edit in _cut(piece, source, other)]
        for edit in cuts:
            if edits and _continues(edits[-1], edit, source, other):
                edits[-1] = edits[-1]._replace(end=edit.end, other_end=edit.other_end)
            else:
                edits.append(edit)
    return edits


def join_within(changes: list[Change], spans: Sequence[Change]) -> list[Change]:
    """As `join_to_cover`, but an insertion at the edge of a span stays an edit of its own."""
    if all(span.end - span.start <= 1 for span in spans):  # then there is nothing to join
        return changes
    inside = {position for span in spans for position in range(span.start + 1, span.end)}
    apart = {change for change in changes if change.start == change.end and change.start not in inside}
    return sorted([*apart, *join_to_cover([change for change in changes if change not in apart], spans)])


def _table_size(stretch: Change) -> int:
    return (stretch.end - stretch.start) * (stretch.other_end - stretch.other_start)


def _cut(stretch: Change, source: Sequence[str], other: Sequence[str]) -> list[Change]:
    start, end, first, last = stretch
    if end - start == last - first == 1 or _table_size(stretch) > _LARGEST_TABLE:
        return [stretch]
    edits = _cheapest_edits(tuple(source[start:end]), tuple(other[first:last]))
    return [change_of((start + i, start + next_i, first + j, first + next_j)) for i, next_i, j, next_j in edits]


@lru_cache(maxsize=1024)  # a precision-recall curve judges a sentence once for each finding, so stretches recur
def _cheapest_edits(source: tuple[str, ...], other: tuple[str, ...]) -> tuple[Change, ...]:
    left, right = [token.casefold() for token in source], [token.casefold() for token in other]
    # For so many tokens of each side: the least cost, and how many of each the last edit takes.
    cheapest = {(0, 0): (0.0, 0, 0)}
    for i, j in product(range(len(left) + 1), range(len(right) + 1)):
        least = math.inf
        for taken, given in _STEPS:
            if taken <= i and given <= j:
                cost = cheapest[i - taken, j - given][0]
                if cost + (_SPLIT if taken + given > 2 else 0) >= least:  # even at its cheapest
                    continue
                cost += _cost(left[i - taken : i], right[j - given : j]) if taken and given else 1
                if cost < least - _ROUNDING:
                    least, cheapest[i, j] = cost, (cost, taken, given)
    edits, i, j = [], len(left), len(right)
    while i or j:
        _, taken, given = cheapest[i, j]
        if source[i - taken : i] != other[j - given : j]:
            edits.append(change_of((i - taken, i, j - given, j)))
        i, j = i - taken, j - given
    return tuple(reversed(edits))


def _cost(left: list[str], right: list[str]) -> float:
    """Of a step that takes tokens from both sides."""
    if len(left) == len(right):
        if _is_mark(left[0]) != _is_mark(right[0]):
            return _MARK_FOR_WORD
        return _UNLIKE_WORDS * OSA.normalized_distance(left[0], right[0])
    [word], pieces = sorted((left, right), key=len)
    return _split_cost(word, pieces)


def _split_cost(word: str, pieces: list[str]) -> float:
    """The pieces are the word's only if they spell it better together than without the first or the last."""

    letters = _without_joiners(word)

    def distance(some: list[str]) -> int:
        return OSA.distance(letters, _without_joiners("".join(some)))

    whole = distance(pieces)
    if 2 * whole > len(word) or whole >= min(distance(pieces[1:]), distance(pieces[:-1])):
        return math.inf
    return _SPLIT + _UNLIKE_WORDS * whole / len(word)


def _without_joiners(text: str) -> str:
    return text.replace("'", "").replace("-", "")


def _is_mark(token: str) -> bool:
    return not (token.isalnum() or any(map(str.isalnum, token)))


def _continues(last: Change, edit: Change, source: Sequence[str], other: Sequence[str]) -> bool:
    """Whether both insert, or both delete, tokens of one class at one place."""
    if (last.end, last.other_end) != (edit.start, edit.other_start):
        return False
    if last.start == edit.end:
        return _is_mark(other[last.other_start]) == _is_mark(other[edit.other_start])
    return last.other_start == edit.other_end and _is_mark(source[last.start]) == _is_mark(source[edit.start])
