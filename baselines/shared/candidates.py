"""The candidate generator: what a word, or two words together, might have been meant as."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from enum import IntEnum
from functools import cache, cached_property
from itertools import filterfalse, pairwise
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import OSA

from spellbench.data.neighbours import LONGEST_INDEXED, NeighbourIndex
from spellbench.data.ragged import opens_run, rank_in_group
from spellbench.data.suspects import Suspects, words_of
from spellbench.text.sentences import Sentence

from .channel.word_pairs import PairFacts, WordPairs, Words

_COMMON_WORDS = 30_000  # a real word is seldom typed for a rarer one that is two edits away
_SHORTEST_FOR_ANY_WORD = 5  # a shorter non-word has too many rare words two edits away
_SHORTEST_UNDER_LIMIT, _SHORTEST_FOR_DICTIONARY = 4, 7
_MOST_FAR = 40  # for each typed word, of those more than one edit away
_FREQUENT = 1e-4  # a piece of one or two letters must be this frequent: dictionaries list every letter
_ALIKE_AFTER_CLITIC = 3
_BLOCK = 1000  # typed words at once
_Found = tuple[np.ndarray, np.ndarray]  # the number of a typed word, and a lexicon id
Listed = Mapping[str, Sequence[str]]  # known misspellings, and their corrections


class Source(IntEnum):
    KEPT = 0
    ONE_EDIT = 1
    PHONETIC = 2
    SPLIT = 3
    MERGE = 4
    LIST = 5
    TWO_EDITS = 6


class Candidate(NamedTuple):
    forms: tuple[str, ...]
    source: Source


class Reach(NamedTuple):
    two_edits: bool = True
    far_real_words: bool = True  # whether a real word has candidates two edits away that do not sound like it
    rarest_rival: float = 0.0  # times a real word's frequency, which its candidates must have unless they are listed
    dictionary_edits: bool = False  # whether every string one edit from a long non-word is looked up in the dictionary
    limit: int | None = None  # makes it the search of Sorokin and Shavrina, with so many words from each source


class CandidateGenerator:
    """`suspects` has the words one edit away, the confusion sets, and the likeliest of the farther words.

    A lattice adds splits, merges and listed corrections through `for_word` and `for_pair`. For those, `is_word` and
    `in_dictionary` may know more words than the lexicon lists.
    """

    def __init__(
        self,
        facts: PairFacts,
        reach: Reach | None = None,
        is_word: Callable[[str], bool] | None = None,
        in_dictionary: Callable[[str], bool] | None = None,
    ) -> None:
        self._facts, self._lexicon, self._language = facts, facts.lexicon, facts.language
        self._reach, self._is_word = reach or Reach(), is_word or facts.lexicon.knows
        self._in_dictionary = in_dictionary or self._is_word
        self._proclitics = set(dict(self._language.table("clitics.txt")).get("before", "").split())
        self._found: dict[str, np.ndarray] = {}
        self._respaced = cache(self._beyond_lexicon)

    def suspects(self, sentences: Sequence[Sentence]) -> Suspects:
        places, forms = words_of(sentences)
        return Suspects.of_places(sentences, self._lexicon, places, forms, self.of(forms))

    def of(self, forms: Sequence[str]) -> list[np.ndarray]:
        """For each form, ascending lexicon ids."""
        new = list(dict.fromkeys(filterfalse(self._found.__contains__, forms)))
        self._found |= dict.fromkeys(new, np.empty(0, np.int64))
        new = list(filter(self._may_change, new))
        for start in range(0, len(new), _BLOCK):
            block = new[start : start + _BLOCK]
            self._found.update(zip(block, self._search(block), strict=True))
        return list(map(self._found.__getitem__, forms))

    def _may_change(self, form: str) -> bool:
        return len(form) <= LONGEST_INDEXED and self._language.is_in_script(form)

    def _search(self, forms: list[str]) -> list[np.ndarray]:
        lexicon, typed = self._lexicon, self._facts.typed(forms)
        ids = np.array([lexicon.index.get(form, -1) for form in forms])
        rarest = np.where(ids >= 0, self._reach.rarest_rival * lexicon.frequencies[ids], 0)

        def frequent(owner: np.ndarray, words: np.ndarray) -> WordPairs:
            is_kept = lexicon.frequencies[words] >= rarest[owner]
            return WordPairs(self._facts, typed, owner[is_kept], words[is_kept])

        is_non_word = np.array([not self._is_word(form) for form in forms]) if self._reach.limit else ids < 0
        near = frequent(*_flat(lexicon.neighbours(forms)))
        far = [self._facts.phonetics.words_with(typed.sound), *self._two_edits_away(typed, is_non_word)]
        if self._reach.limit:
            most = self._reach.limit * np.where(is_non_word, 3, 1)
            found = [_nearest(near, 1, most), *(_nearest(frequent(*source), 2, most) for source in far)]
        else:
            listed = [[*self._facts.confused(f), *lexicon.contractions.get(f.replace("'", ""), ())] for f in forms]
            found = [(near.owner, near.words), _flat(listed), _likeliest(frequent(*_merged(far)))]
        owner, words = _merged(found)
        owner, words = owner[words != ids[owner]], words[words != ids[owner]]
        return [words[start:end] for start, end in pairwise(np.searchsorted(owner, np.arange(len(forms) + 1)).tolist())]

    def _two_edits_away(self, typed: Words, is_non_word: np.ndarray) -> Iterator[_Found]:
        if not self._reach.two_edits:
            return
        shortest = _SHORTEST_UNDER_LIMIT if self._reach.limit else _SHORTEST_FOR_ANY_WORD
        searches_all = is_non_word & (typed.length >= shortest)
        if len(asking := np.flatnonzero(searches_all)):
            owner, words = _flat(self._lexicon.neighbours(typed.forms[asking].tolist(), 2))
            yield asking[owner], words
        if not self._reach.limit:
            common, index = self._common_words
            asking = np.flatnonzero(~searches_all & (is_non_word | self._reach.far_real_words))
            owner, words = _flat(index.search(typed.letters[asking].tolist()))
            yield asking[owner], common[words]

    @cached_property
    def _common_words(self) -> tuple[np.ndarray, NeighbourIndex]:
        common = np.argsort(-self._lexicon.frequencies, kind="stable")[:_COMMON_WORDS]
        return common, NeighbourIndex(self._facts.words.letters[common].tolist(), 2)

    def for_word(self, form: str, words: Sequence[int], listed: Listed) -> list[Candidate]:
        """The word itself, what the lexicon's search cannot find, and then `words`, which it did find."""
        found: dict[tuple[str, ...], Source] = {(form,): Source.KEPT}
        if self._may_change(form):
            corrections = [Candidate(tuple(text.split()), Source.LIST) for text in listed.get(form, ())]
            for forms, source in [*corrections, *self._respaced(form), *(self._sourced(form, word) for word in words)]:
                found.setdefault(forms, source)  # of several ways to reach a candidate, the first one counts
        return [Candidate(*item) for item in found.items()]

    def _sourced(self, form: str, word: int) -> Candidate:
        written = (self._lexicon.forms[word],)
        if OSA.distance(self._language.writing.to_letters(form), self._lexicon.letters[word]) == 1:
            return Candidate(written, Source.ONE_EDIT)
        sounds_alike = self._facts.sound(form) == self._facts.words.sound[word]
        return Candidate(written, Source.PHONETIC if sounds_alike else Source.TWO_EDITS)

    def _beyond_lexicon(self, form: str) -> list[Candidate]:
        found, parts = [], tuple(form.split("-"))
        if len(parts) > 1 and self._is_word("".join(parts)):
            found.append(Candidate(("".join(parts),), Source.ONE_EDIT))
        if len(parts) == 2 and all(map(self._is_piece, parts)):
            found.append(Candidate(parts, Source.SPLIT))
        # Many words fall into two rarer ones by chance. Only the paper's search tries those.
        word = None if self._reach.limit else self._lexicon.index.get(form)
        rarest_piece = 0.0 if word is None else self._lexicon.frequencies[word]
        for left, right in ((form[:cut], form[cut:]) for cut in range(1, len(form))):
            if self._is_piece(left, rarest_piece) and self._is_piece(right, rarest_piece):
                found.append(Candidate((left, right), Source.SPLIT))
                if self._language.hyphenated_words and self._is_word(f"{left}-{right}"):
                    found.append(Candidate((f"{left}-{right}",), Source.ONE_EDIT))
        return found + [Candidate((word,), Source.ONE_EDIT) for word in self._only_in_dictionary(form)]

    def _is_piece(self, form: str, rarest: float = 0.0) -> bool:
        word = self._lexicon.index.get(form)
        return word is not None and self._lexicon.frequencies[word] >= max(rarest, 0 if len(form) > 2 else _FREQUENT)

    def _only_in_dictionary(self, form: str) -> list[str]:
        """The rare forms of a rich morphology, which no word list has and so no search finds."""
        if not self._reach.dictionary_edits:
            return []
        writing, tried = self._language.writing, self._language.confusable_spellings(form)
        if len(form) >= _SHORTEST_FOR_DICTIONARY and not self._is_word(form):
            tried += map(writing.from_letters, _one_edit_away(writing.to_letters(form), self._lexicon.alphabet))
        return [word for word in dict.fromkeys(tried) if word not in self._lexicon and self._in_dictionary(word)]

    def for_pair(self, left: str, right: str, listed: Listed) -> list[Candidate]:
        language, joints = self._language, ("", "-") if self._language.hyphenated_words else ("",)
        is_word = self._is_word if self._reach.limit or self._reach.dictionary_edits else self._lexicon.__contains__
        words = [word for joint in joints if is_word(word := left + joint + right)]
        if language.restore:  # the words that are this one but for such letters
            words += [
                w for w in self._sound_alikes(left + right) if language.refold(w) == language.refold(left + right)
            ]
        if left in self._proclitics:  # which is never written apart, whatever is wrong with the word after it
            alike = sorted(self._sound_alikes(right), key=lambda w: -self._lexicon.frequencies[self._lexicon.index[w]])
            meant = [right, *listed.get(right, ()), *alike[:_ALIKE_AFTER_CLITIC]]
            words += [left + word for word in meant if " " not in word]
        merged = {(word,): Source.MERGE for word in words}
        found = {tuple(text.split()): Source.LIST for text in listed.get(f"{left} {right}", ())} | merged
        return [Candidate(*item) for item in found.items()]

    def _sound_alikes(self, form: str) -> list[str]:
        _, alike = self._facts.phonetics.words_with(np.array([self._facts.sound(form)]))
        return list(self._facts.words.forms[alike])


def _likeliest(pairs: WordPairs) -> _Found:
    """Of the farther words, by a rough rule that no tuning changes, so that every scorer gets the same candidates."""
    odds = 0.7 * pairs.of_intended("log_frequency") - 2 * pairs.distance - 2 * pairs.of_intended("is_name")
    odds += 3 * pairs.sounds_alike + 1.5 * (pairs.shared_opening > 0) + (pairs.shared_ending > 1)
    is_far = (pairs.distance > 1) & (pairs.distance <= np.maximum(3, pairs.of_typed("length") // 2 + 1))
    order = np.lexsort((-odds, pairs.owner))
    return _first_of_each(pairs, order[is_far[order]], np.full(len(pairs.typed.forms), _MOST_FAR))


def _nearest(pairs: WordPairs, fewest_edits: int, most: np.ndarray) -> _Found:
    """Short words have hundreds of neighbours, so a source is cut to its nearest and most frequent ones."""
    is_near = (pairs.distance >= fewest_edits) & (pairs.distance <= np.maximum(2, pairs.of_typed("length") // 2 + 1))
    order = np.lexsort((-pairs.facts.lexicon.frequencies[pairs.words], pairs.distance, pairs.owner))
    return _first_of_each(pairs, order[is_near[order]], most)


def _first_of_each(pairs: WordPairs, order: np.ndarray, most: np.ndarray) -> _Found:
    kept = order[rank_in_group(pairs.owner[order]) < most[pairs.owner[order]]]
    return pairs.owner[kept], pairs.words[kept]


def _flat(lists: Sequence[Sequence[int] | np.ndarray]) -> _Found:
    words = np.concatenate([np.empty(0, np.int64), *filter(len, lists)])
    return np.repeat(np.arange(len(lists)), list(map(len, lists))).astype(np.int64), words


def _merged(found: Sequence[_Found]) -> _Found:
    """Each pair once, in ascending order."""
    keys = np.sort(np.concatenate([owner << 32 | words for owner, words in found]))
    keys = keys[opens_run(keys)]
    return keys >> 32, keys & 0xFFFFFFFF


def _one_edit_away(letters: str, alphabet: str) -> Iterator[str]:
    for cut in range(1, len(letters) + 1):  # the first letter is seldom wrong
        before, after = letters[:cut], letters[cut:]
        yield from (before + after[1:], before + after[1:2] + after[:1] + after[2:])
        yield from (before + letter + rest for letter in alphabet for rest in (after, after[1:]))
