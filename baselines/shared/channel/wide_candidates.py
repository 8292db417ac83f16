"""Candidates that cover what people do: two edits, sound-alikes, confusion sets and apostrophes."""

from collections.abc import Sequence
from functools import cached_property
from itertools import filterfalse, pairwise

import numpy as np

from spellbench.data.neighbours import LONGEST_INDEXED, NeighbourIndex
from spellbench.data.ragged import expand, opens_run, rank_in_group
from spellbench.text.sentences import Sentence

from .candidates import Suspects, words_of
from .word_pairs import PairFacts, WordPairs, Words

_COMMON_WORDS = 30_000  # a real word is seldom typed for a rarer one that is two edits away
_SHORTEST_FOR_ANY_WORD = 5  # a shorter non-word has too many rare words two edits away
_MOST_FAR = 40  # for each typed word, of those more than one edit away
_BLOCK = 1000  # typed words at once
_Found = tuple[np.ndarray, np.ndarray]  # the number of a typed word, and a lexicon id


class WideCandidates:
    """Every word one edit away, the typed word's confusion sets, and the likeliest of the farther words.

    The candidates of a real word must have `rarest_rival` times its frequency, unless they are in a confusion set.
    Without `far_real_words`, those of a real word that are two edits away must sound like it.
    """

    def __init__(
        self, facts: PairFacts, two_edits: bool = True, rarest_rival: float = 0.0, far_real_words: bool = True
    ) -> None:
        self._facts, self._lexicon = facts, facts.lexicon
        self._two_edits, self._rarest_rival = two_edits, rarest_rival
        self._far_real_words = far_real_words
        self._found: dict[str, np.ndarray] = {}

    def suspects(self, sentences: Sequence[Sentence]) -> Suspects:
        places, forms = words_of(sentences)
        return Suspects.of_places(sentences, self._lexicon, places, forms, self.of(forms))

    def of(self, forms: Sequence[str]) -> list[np.ndarray]:
        """For each form, ascending lexicon ids."""
        new = list(dict.fromkeys(filterfalse(self._found.__contains__, forms)))
        self._found |= dict.fromkeys(new, np.empty(0, np.int64))
        language = self._facts.language
        new = [form for form in new if len(form) <= LONGEST_INDEXED and language.is_in_script(form)]
        for start in range(0, len(new), _BLOCK):
            block = new[start : start + _BLOCK]
            self._found.update(zip(block, self._search(block), strict=True))
        return list(map(self._found.__getitem__, forms))

    def _search(self, forms: list[str]) -> list[np.ndarray]:
        lexicon, typed = self._lexicon, self._facts.typed(forms)
        ids = np.array([lexicon.index.get(form, -1) for form in forms])
        rarest = np.where(ids >= 0, self._rarest_rival * lexicon.frequencies[ids], 0)

        def frequent(owner: np.ndarray, words: np.ndarray) -> _Found:
            is_kept = lexicon.frequencies[words] >= rarest[owner]
            return owner[is_kept], words[is_kept]

        far = [self._sound_alikes(typed), *(self._two_edits_away(typed, ids < 0) if self._two_edits else ())]
        listed = [[*self._facts.confused(form), *lexicon.contractions.get(form.replace("'", ""), ())] for form in forms]
        owner, words = _merged(
            [
                frequent(*_flat(lexicon.neighbours(forms))),
                _flat(listed),
                self._likeliest(typed, *frequent(*_merged(far))),
            ]
        )
        owner, words = owner[words != ids[owner]], words[words != ids[owner]]
        return [words[start:end] for start, end in pairwise(np.searchsorted(owner, np.arange(len(forms) + 1)).tolist())]

    def _sound_alikes(self, typed: Words) -> _Found:
        first, last = (np.searchsorted(self._sorted_sounds, typed.sound, side) for side in ("left", "right"))
        owner, places = expand(first, last - first)
        return owner, self._facts.phonetics.order[places]

    @cached_property
    def _sorted_sounds(self) -> np.ndarray:
        return np.asarray(self._facts.phonetics.sounds[self._facts.phonetics.order])

    def _two_edits_away(self, typed: Words, is_non_word: np.ndarray) -> list[_Found]:
        common, index = self._common_words
        searches_all = is_non_word & (typed.length >= _SHORTEST_FOR_ANY_WORD)
        asking = np.flatnonzero(~searches_all & (is_non_word | self._far_real_words))
        others = np.flatnonzero(searches_all)
        owner, words = _flat(index.search(typed.letters[asking].tolist()))
        found = [(asking[owner], common[words])]
        if len(others):
            owner, words = _flat(self._lexicon.neighbours(typed.forms[others].tolist(), 2))
            found.append((others[owner], words))
        return found

    @cached_property
    def _common_words(self) -> tuple[np.ndarray, NeighbourIndex]:
        common = np.argsort(-self._lexicon.frequencies, kind="stable")[:_COMMON_WORDS]
        return common, NeighbourIndex(self._facts.words.letters[common].tolist(), 2)

    def _likeliest(self, typed: Words, owner: np.ndarray, words: np.ndarray) -> _Found:
        """By a rough rule that no tuning changes, so that every scorer gets the same candidates."""
        pairs = WordPairs(self._facts, typed, owner, words)
        odds = 0.7 * pairs.of_intended("log_frequency") - 2 * pairs.distance - 2 * pairs.of_intended("is_name")
        odds += 3 * pairs.sounds_alike + 1.5 * (pairs.shared_opening > 0) + (pairs.shared_ending > 1)
        is_far = (pairs.distance > 1) & (pairs.distance <= np.maximum(3, pairs.of_typed("length") // 2 + 1))
        order = np.flatnonzero(is_far)[np.lexsort((-odds[is_far], owner[is_far]))]
        kept = order[rank_in_group(owner[order]) < _MOST_FAR]
        return owner[kept], words[kept]


def _flat(lists: Sequence[Sequence[int] | np.ndarray]) -> _Found:
    words = np.concatenate([np.empty(0, np.int64), *filter(len, lists)])
    return np.repeat(np.arange(len(lists)), list(map(len, lists))).astype(np.int64), words


def _merged(found: Sequence[_Found]) -> _Found:
    """Each pair once, in ascending order."""
    keys = np.sort(np.concatenate([owner << 32 | words for owner, words in found]))
    keys = keys[opens_run(keys)]
    return keys >> 32, keys & 0xFFFFFFFF
