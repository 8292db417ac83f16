"""Interpolated modified Kneser-Ney (Chen and Goodman), with the conventions of KenLM's `lmplz`."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from spellbench.data.corpus import Corpus
from spellbench.data.encoded import EncodedText
from spellbench.data.ragged import opens_run

from .model import END, MARKERS, START, NgramModel

_FALLBACK_DISCOUNTS = (0.5, 1.0, 1.5)  # for text too small or too regular to estimate them from


class _Level(NamedTuple):
    keys: np.ndarray
    counts: np.ndarray
    suffixes: np.ndarray  # each n-gram without its first word, as an index into the level below
    opens_sentence: np.ndarray


class KneserNey(NgramModel):
    lists_every_suffix = True

    @classmethod
    def build(cls, corpus: Corpus, order: int, discount: float | None = None, punctuation: bool = True) -> Self:
        text = corpus.derive(EncodedText)
        if punctuation:
            return cls.estimate(text.forms, text.ids, text.offsets, order, discount)
        return cls.estimate(text.forms, *text.without_punctuation(text.ids), order, discount)

    @classmethod
    def estimate(
        cls, words: Sequence[str], ids: np.ndarray, offsets: np.ndarray, order: int, discount: float | None = None
    ) -> Self:
        """Sentence `i` is `ids[offsets[i]:offsets[i + 1]]`. A `discount` replaces the three estimated ones."""
        vocabulary = [*MARKERS, *words]
        size = len(vocabulary)
        levels = _count(_with_markers(ids, offsets), size, order)
        log_probs, backoffs = [], []
        lower = np.array([1 / (size - 1)])  # below the unigrams: every word alike, but for <s>
        for level, higher in zip(levels, [*levels[1:], None], strict=True):
            counts = _adjusted_counts(level, higher)
            if level is levels[0]:
                counts[START] = 0
            discounts = np.array([0, *([discount] * 3 if discount else _discounts(counts))])
            taken = discounts[np.minimum(counts, 3)]
            context = level.keys // size
            totals = np.bincount(context, counts, minlength=len(lower))
            freed = np.bincount(context, taken, minlength=len(lower))
            weights = np.divide(freed, totals, out=np.ones(len(lower)), where=totals > 0)
            # In place: fresh memory costs more than the arithmetic.
            lower = lower[level.suffixes]
            lower *= freed[context]
            lower += counts
            lower -= taken
            lower /= totals[context]
            log_probs.append(np.log10(lower, out=taken).astype(np.float32))
            backoffs.append(np.log10(weights).astype(np.float32))
        log_probs[0][START] = 0
        return cls(vocabulary, [level.keys for level in levels], log_probs, backoffs[1:])


def _with_markers(ids: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    boundaries = np.repeat(offsets, 2)[1:-1]
    return np.insert(ids.astype(np.int32) + len(MARKERS), boundaries, np.tile([START, END], len(offsets) - 1))


def _count(stream: np.ndarray, size: int, order: int) -> list[_Level]:
    words = np.arange(size)
    levels = [_Level(words, np.bincount(stream, minlength=size), np.zeros(size, np.int32), words == START)]
    ending_here = stream  # the n-gram of the last level that ends at each place, or -1
    for _ in range(1, order):
        ends_one = np.append(False, (ending_here[:-1] >= 0) & (stream[1:] != START))
        if len(levels) == order - 1:
            levels.append(_top_level(levels[-1], ending_here, ends_one, size))
            break
        keys, places = _sorted_with_places(ending_here, stream, size, ends_one)
        is_new = opens_run(keys)
        firsts = np.flatnonzero(is_new)
        keys, counts = keys[firsts], np.diff(firsts, append=len(places))
        levels.append(_Level(keys, counts, ending_here[places[firsts]], levels[-1].opens_sentence[keys // size]))
        ending_here = np.full(len(stream), -1, np.int32)
        ending_here[places] = np.cumsum(is_new, dtype=np.int32) - 1
    return levels


def _top_level(below: _Level, ending_here: np.ndarray, ends_one: np.ndarray, size: int) -> _Level:
    """Nothing asks where these occur. So each is sorted as its two shorter n-grams, which gives the order of keys."""
    pairs = ending_here[:-1][ends_one[1:]].astype(np.int64)
    pairs <<= 32
    pairs |= ending_here[ends_one]
    pairs.sort()
    firsts = np.flatnonzero(opens_run(pairs))
    counts, pairs = np.diff(firsts, append=len(pairs)), pairs[firsts]
    suffixes = pairs.astype(np.int32)
    pairs >>= 32
    opens_sentence = below.opens_sentence[pairs]
    pairs *= size
    pairs += (below.keys % size).astype(np.int32)[suffixes]
    return _Level(pairs, counts, suffixes, opens_sentence)


def _sorted_with_places(
    shorter: np.ndarray, stream: np.ndarray, size: int, ends_one: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The key of each occurrence, ascending, and where it ends in the stream."""
    places = np.arange(len(stream), dtype=np.uint32)[ends_one]
    keys = shorter[:-1][ends_one[1:]].astype(np.int64)
    keys *= size
    keys += stream[ends_one]
    bits = len(stream).bit_length()
    if int(keys.max(initial=0)).bit_length() + bits > 63:
        order = np.argsort(keys)
        return keys[order], places[order]
    # Sorting numbers is several times as fast as sorting indices, so each key carries its place in its low bits.
    keys <<= bits
    keys |= places
    keys.sort()
    np.bitwise_and(keys, (1 << bits) - 1, out=places, casting="unsafe")
    keys >>= bits
    return keys, places


def _adjusted_counts(level: _Level, higher: _Level | None) -> np.ndarray:
    """Below the top order an n-gram counts the different words before it, unless nothing can come before."""
    if higher is None:
        return level.counts
    return np.where(level.opens_sentence, level.counts, np.bincount(higher.suffixes, minlength=len(level.keys)))


def _discounts(counts: np.ndarray) -> Sequence[float]:
    seen = np.bincount(np.minimum(counts, 5), minlength=5).tolist()
    if not all(seen[1:4]):
        return _FALLBACK_DISCOUNTS
    y = seen[1] / (seen[1] + 2 * seen[2])
    discounts = [k - (k + 1) * y * seen[k + 1] / seen[k] for k in (1, 2, 3)]
    return discounts if min(discounts) > 0 else _FALLBACK_DISCOUNTS
