"""The words that each word of a batch might have been meant as."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.data.ragged import offsets_of
from spellbench.text.sentences import Sentence


@dataclass(frozen=True)
class Slots:
    """A slot is a word that has candidates. Those of slot `i` are `words[offsets[i]:offsets[i + 1]]`."""

    sentences: Sequence[Sentence]
    sentence: np.ndarray
    position: np.ndarray
    typed: list[str]
    is_known: np.ndarray  # whether the typed word is in the lexicon
    words: np.ndarray  # lexicon ids
    offsets: np.ndarray

    @classmethod
    def of_neighbours(cls, sentences: Sequence[Sentence], lexicon: Lexicon, distance: int = 1) -> Self:
        places = [(row, at) for row, sentence in enumerate(sentences) for at in sentence.word_positions]
        forms = [sentences[row].forms[at] for row, at in places]
        return cls.of_candidates(sentences, lexicon, places, lexicon.neighbours(forms, distance))

    @classmethod
    def of_candidates(
        cls,
        sentences: Sequence[Sentence],
        lexicon: Lexicon,
        places: Sequence[tuple[int, int]],
        candidates: Sequence[np.ndarray],
    ) -> Self:
        places = [place for place, words in zip(places, candidates, strict=True) if len(words)]
        typed = [sentences[row].forms[at] for row, at in places]
        sentence, position = np.array(places, dtype=np.int64).reshape(-1, 2).T
        return cls(
            sentences,
            sentence,
            position,
            typed,
            np.array([form in lexicon.index for form in typed], dtype=bool),
            np.concatenate([np.empty(0, np.int64), *candidates]),
            offsets_of([len(words) for words in candidates if len(words)]),
        )

    def __len__(self) -> int:
        return len(self.typed)

    @cached_property
    def slot_of_candidate(self) -> np.ndarray:
        return np.repeat(np.arange(len(self)), np.diff(self.offsets))

    def candidates(self, slot: int) -> slice:
        return slice(self.offsets[slot], self.offsets[slot + 1])

    def keeping(self, candidates: np.ndarray) -> "Slots":
        """Only these candidates, given as ascending indices into `words`."""
        kept, counts = np.unique(self.slot_of_candidate[candidates], return_counts=True)
        typed = [self.typed[slot] for slot in kept]
        places = self.sentence[kept], self.position[kept]
        return Slots(self.sentences, *places, typed, self.is_known[kept], self.words[candidates], offsets_of(counts))

    def ranked(self, slot: int, scores: np.ndarray, limit: int = 5) -> list[int]:
        """The lexicon ids of a slot's best candidates."""
        own = self.candidates(slot)
        return self.words[own][np.argsort(-scores[own], kind="stable")[:limit]].tolist()

    def best(self, scores: np.ndarray) -> np.ndarray:
        """The highest score in each slot."""
        return np.maximum.reduceat(scores, self.offsets[:-1])


class ContextScorer:
    def gains(self, slots: Slots) -> np.ndarray:
        """For each candidate, how much likelier it is in its context than the typed word, in natural logs."""
        raise NotImplementedError
