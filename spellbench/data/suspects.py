"""The words that each word of a batch might have been meant as."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, compress, pairwise
from typing import Protocol, Self

import numpy as np

from ..languages.language import Language
from ..text.gaps import Gap
from ..text.sentences import Sentence
from .lexicon import Lexicon
from .ragged import expand, offsets_of, rank_in_group

_REACH = 1500  # characters on each side of a gap; copying more would take quadratic time in a long line


def gap_in(text: str, start: int, end: int, options: Sequence[str], language: Language) -> Gap:
    """Marks such as stress are dropped. Candidates have none, so they would count against the typed word alone."""
    before, after = text[max(0, start - _REACH) : start], text[end : end + _REACH]
    return Gap(language.unmarked(before), list(map(language.unmarked, options)), language.unmarked(after))


def words_of(sentences: Sequence[Sentence]) -> tuple[np.ndarray, list[str]]:
    """Each word's sentence and position, as two rows, and its form. A contraction is a word."""
    positions = [sentence.checked_positions for sentence in sentences]
    rows = np.repeat(np.arange(len(sentences)), list(map(len, positions)))
    forms = chain.from_iterable(map(sentence.forms.__getitem__, sentence.checked_positions) for sentence in sentences)
    return np.stack([rows, np.fromiter(chain.from_iterable(positions), np.int64, len(rows))]), list(forms)


@dataclass(frozen=True)
class Suspects:
    """The words of a batch that have candidates, as arrays.

    Attributes:
        sentences: the batch.
        lexicon: `lexicon.forms[id]` is the word with this id.
        sentence: for each suspect, the index of its sentence.
        position: for each suspect, the index of its token in that sentence.
        typed: for each suspect, its form.
        is_known: for each suspect, whether the lexicon knows it.
        words: the ids of all candidates. `suspect_of_candidate` has the index of each one's suspect.
        offsets: the candidates of suspect `i` are `words[offsets[i]:offsets[i + 1]]`.
    """

    sentences: Sequence[Sentence]
    lexicon: Lexicon
    sentence: np.ndarray
    position: np.ndarray
    typed: list[str]
    is_known: np.ndarray
    words: np.ndarray
    offsets: np.ndarray

    @classmethod
    def of_neighbours(cls, sentences: Sequence[Sentence], lexicon: Lexicon, distance: int = 1) -> Self:
        places, forms = words_of(sentences)
        return cls.of_places(sentences, lexicon, places, forms, lexicon.neighbours(forms, distance))

    @classmethod
    def of_candidates(
        cls,
        sentences: Sequence[Sentence],
        lexicon: Lexicon,
        places: Sequence[tuple[int, int]],
        candidates: Sequence[np.ndarray],
    ) -> Self:
        forms = [sentences[row].forms[at] for row, at in places]
        return cls.of_places(sentences, lexicon, np.array(places, dtype=np.int64).reshape(-1, 2).T, forms, candidates)

    @classmethod
    def of_places(
        cls,
        sentences: Sequence[Sentence],
        lexicon: Lexicon,
        places: np.ndarray,
        forms: list[str],
        candidates: Sequence[np.ndarray],
    ) -> Self:
        sizes = np.fromiter(map(len, candidates), np.int64, len(candidates))
        kept = sizes > 0
        typed = list(compress(forms, kept.tolist()))
        is_known = np.fromiter(map(lexicon.index.__contains__, typed), bool, len(typed))
        unlisted = np.flatnonzero(~is_known)  # few, and only they need the slower question
        is_known[unlisted] = [lexicon.knows(typed[at]) for at in unlisted]
        words = np.concatenate([np.empty(0, np.int64), *filter(len, candidates)])
        sentence, position = places[:, kept]
        return cls(sentences, lexicon, sentence, position, typed, is_known, words, offsets_of(sizes[kept]))

    def __len__(self) -> int:
        return len(self.typed)

    @cached_property
    def suspect_of_candidate(self) -> np.ndarray:
        return np.repeat(np.arange(len(self)), np.diff(self.offsets))

    def candidates(self, suspect: int) -> slice:
        return slice(self.offsets[suspect], self.offsets[suspect + 1])

    def keeping(self, candidates: np.ndarray) -> "Suspects":
        """Only these candidates, given as ascending indices into `words`."""
        kept, counts = np.unique(self.suspect_of_candidate[candidates], return_counts=True)
        return replace(
            self,
            sentence=self.sentence[kept],
            position=self.position[kept],
            typed=[self.typed[suspect] for suspect in kept],
            is_known=self.is_known[kept],
            words=self.words[candidates],
            offsets=offsets_of(counts),
        )

    def by_place(self) -> dict[tuple[int, int], tuple[int, ...]]:
        """The candidates' lexicon ids, by sentence and position."""
        places, words = zip(self.sentence.tolist(), self.position.tolist(), strict=True), self.words.tolist()
        ranges = pairwise(self.offsets.tolist())
        return {place: tuple(words[start:end]) for place, (start, end) in zip(places, ranges, strict=True)}

    def spelled(self) -> dict[tuple[int, int], tuple[str, ...]]:
        return {place: self.lexicon.spell(words) for place, words in self.by_place().items()}

    def gaps(self) -> list[Gap]:
        """One for each suspect. Its options are the word as typed, and its candidates as they would be written."""
        language, gaps = self.lexicon.language, []
        for (row, position), words in self.spelled().items():
            sentence = self.sentences[row]
            typed, start, end, _ = sentence.tokens[position]
            options = [typed, *(language.render(word, typed) for word in words)]
            gaps.append(gap_in(sentence.text, start, end, options, language))
        return gaps

    def ranked(self, chosen: Sequence[int], scores: np.ndarray, limit: int = 5) -> list[list[int]]:
        """For each chosen suspect, the lexicon ids of its best candidates."""
        rows = np.array(chosen, dtype=np.int64)
        sizes = self.offsets[rows + 1] - self.offsets[rows]
        owner, candidates = expand(self.offsets[rows], sizes)
        order = np.lexsort((-scores[candidates], owner))
        words = self.words[candidates[order][rank_in_group(owner) < limit]].tolist()
        return [words[start:end] for start, end in pairwise(offsets_of(np.minimum(sizes, limit)).tolist())]

    @cached_property
    def is_name(self) -> np.ndarray:
        starts = offsets_of([len(sentence.forms) for sentence in self.sentences])
        marked = np.zeros(starts[-1], bool)
        sentence_starts = zip(self.sentences, starts.tolist(), strict=False)
        marked[[start + at for sentence, start in sentence_starts for at in sentence.name_positions()]] = True
        return marked[starts[self.sentence] + self.position]

    def best(self, scores: np.ndarray) -> np.ndarray:
        """The highest score among the candidates of each suspect."""
        return np.maximum.reduceat(scores, self.offsets[:-1])


class ContextScorer(Protocol):
    """The fast path of a `Scorer`, which is all that the corrector's own stages have."""

    def gains(self, suspects: Suspects) -> np.ndarray:
        """For each candidate, how much likelier it is in its context than the typed word, in natural logs."""
