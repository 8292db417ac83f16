"""Pairs of a typed word and a word that it may stand for, and how the two differ, for whole arrays at once."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain, permutations
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import OSA, Postfix, Prefix
from rapidfuzz.process import cpdist

from spellbench.analysis.analyser import simple_lemma
from spellbench.analysis.bundled_dictionary import bundled_stems
from spellbench.data.ragged import offsets_of

from ..parts import Parts
from .phonetics import PhoneticIndex, sound_of

_CONFUSION_FILES = ("homophones.txt", "confusions.txt")
_USUAL_LOG_FREQUENCY = -10.0
_SHORTEST_STEM = 3


class Words(NamedTuple):
    """What is known of each word of a list."""

    forms: np.ndarray
    letters: np.ndarray  # as strings
    length: np.ndarray
    codes: np.ndarray  # of all the letters in a row, with a 0 before and after each word
    start: np.ndarray  # of each word in `codes`
    sound: np.ndarray
    log_frequency: np.ndarray  # in the lexicon; 0 for a word of middling frequency
    log_excess: np.ndarray  # of that frequency over the corpus's
    is_in_corpus: np.ndarray
    is_name: np.ndarray
    is_function_word: np.ndarray
    has_apostrophe: np.ndarray
    is_possessive: np.ndarray

    def letter(self, words: np.ndarray, place: np.ndarray) -> np.ndarray:
        """0 just outside the word."""
        return np.asarray(self.codes[self.start[words] + place])


class PairFacts:
    """What holds for all pairs under one lexicon."""

    def __init__(self, parts: Parts, with_confusion_sets: bool = True) -> None:
        self.lexicon, self.language, self._text = parts.lexicon, parts.language, parts.vocabulary
        self._function_words = self.language.function_words
        self.phonetics = parts.get("sounds", PhoneticIndex, lambda _: PhoneticIndex.of(self.lexicon))
        forms, frequencies = self.lexicon.forms, self.lexicon.frequencies
        self._rarest = float(frequencies.min(initial=1e-6))
        self.words = self._described(forms, self.lexicon.letters, self.phonetics.sounds, frequencies)
        self.lemma = cache(lambda form: simple_lemma(form, self.language))
        self._in_sets: dict[str, list[int]] = {}
        for line in chain.from_iterable(map(self.language.lines, _CONFUSION_FILES if with_confusion_sets else ())):
            for typed, intended in permutations(map(self.language.normalise, line.split()), 2):
                if intended in self.lexicon:
                    self._in_sets.setdefault(typed, []).append(self.lexicon.index[intended])
        self.slips = {
            self.language.normalise(typed): list(self._ids_of(words.split()))
            for typed, words in self.language.table("slips.txt")
        }
        self.confused = cache(self._confused)
        if self._in_sets:
            parts.training.uses_word_list("the language's confusion sets")
        keyboard = self.language.keyboard
        keys = [ord(first) << 32 | ord(second) for first in self.lexicon.alphabet for second in keyboard.around(first)]
        self.adjacent_keys = np.array(keys, dtype=np.int64)

    def _confused(self, form: str) -> list[int]:
        """The words that the language's confusion sets and rules give for this one."""
        by_rule = self._ids_of(self.language.confusable_spellings(form))
        return [*self._in_sets.get(form, ()), *self.slips.get(form, ()), *by_rule]

    def _ids_of(self, words: Iterable[str]) -> Iterator[int]:
        ids = (self.lexicon.index.get(self.language.normalise(word)) for word in words)
        return (word for word in ids if word is not None)

    def sound(self, form: str) -> int:
        word = self.lexicon.index.get(form)
        return sound_of(form, self.language) if word is None else int(self.phonetics.sounds[word])

    def typed(self, forms: Sequence[str]) -> Words:
        lexicon, sounds = self.lexicon, list(map(self.sound, forms))
        ids = [lexicon.index.get(form, -1) for form in forms]
        frequencies = np.array([self._rarest if word < 0 else lexicon.frequencies[word] for word in ids])
        letters = list(map(self.language.writing.to_letters, forms))
        words = self._described(forms, letters, np.array(sounds, dtype=np.int64), frequencies)
        for unknowable in (words.log_frequency, words.log_excess):
            unknowable[np.array(ids) < 0] = 0
        return words

    def _described(
        self, forms: Sequence[str], letters: Sequence[str], sounds: np.ndarray, frequencies: np.ndarray
    ) -> Words:
        text = self._text
        in_corpus = np.array([text.index.get(form, -1) for form in forms], dtype=np.int64)
        is_seen, counts, is_name = in_corpus >= 0, np.zeros(len(forms), np.int64), np.zeros(len(forms), bool)
        counts[is_seen], is_name[is_seen] = text.counts[in_corpus[is_seen]], text.is_name[in_corpus[is_seen]]
        if not text.forms:  # with no corpus no word stands out as unseen, and only a dictionary can tell a name
            is_seen, is_name = ~is_seen, np.fromiter(map(self._listed_names.__contains__, forms), bool, len(forms))
        length = np.fromiter(map(len, letters), np.int64, len(letters))
        joined = "\0".join(["", *letters, ""]).encode("utf-32-le", "surrogatepass")
        # One more on both sides, so that a word which the corpus is too small to have does not stand out.
        log_excess = np.log((frequencies * self._corpus_words + 1) / (counts + 1))
        return Words(
            forms=np.array(forms, dtype=object),
            letters=np.array(letters, dtype=object),
            length=length,
            codes=np.frombuffer(joined, np.uint32).astype(np.int64),
            start=offsets_of(length + 1)[:-1] + 1,
            sound=sounds,
            log_frequency=np.log(frequencies) - _USUAL_LOG_FREQUENCY,
            log_excess=log_excess,
            is_in_corpus=is_seen,
            is_name=is_name,
            is_function_word=np.fromiter(map(self._function_words.__contains__, forms), bool, len(forms)),
            has_apostrophe=np.array(["'" in form for form in forms], dtype=bool),
            is_possessive=np.array(
                [f.endswith("'s") and f[:-2] not in self._function_words for f in forms], dtype=bool
            ),
        )

    @cached_property
    def _listed_names(self) -> set[str]:
        stems = bundled_stems(self.language)
        return {stem.lower() for stem in stems} - stems

    @cached_property
    def _corpus_words(self) -> int:
        return int(self._text.counts[self._text.is_word].sum())


@dataclass
class WordPairs:
    """Pair `i` is word `owner[i]` of `typed` and the lexicon's word `words[i]`. Each property has an item for each."""

    facts: PairFacts
    typed: Words
    owner: np.ndarray
    words: np.ndarray

    def of_typed(self, trait: str) -> np.ndarray:
        return np.asarray(getattr(self.typed, trait)[self.owner])

    def of_intended(self, trait: str) -> np.ndarray:
        return np.asarray(getattr(self.facts.words, trait)[self.words])

    @cached_property
    def _strings(self) -> tuple[list[str], list[str]]:
        return self.of_typed("letters").tolist(), self.of_intended("letters").tolist()

    def _compared(self, scorer: Callable[..., int]) -> np.ndarray:
        return cpdist(*self._strings, scorer=scorer).astype(np.int64) if len(self.words) else np.zeros(0, np.int64)

    @cached_property
    def distance(self) -> np.ndarray:
        return self._compared(OSA.distance)

    @cached_property
    def shared_opening(self) -> np.ndarray:
        return self._compared(Prefix.similarity)

    @cached_property
    def shared_ending(self) -> np.ndarray:
        """Of the letters after the shared opening."""
        shorter = np.minimum(self.of_typed("length"), self.of_intended("length"))
        return np.asarray(np.minimum(self._compared(Postfix.similarity), shorter - self.shared_opening))

    @cached_property
    def surplus(self) -> np.ndarray:
        """How many more letters the typed word has."""
        return np.asarray(self.of_typed("length") - self.of_intended("length"))

    def letters_at_change(self, offset: int = 0) -> tuple[np.ndarray, np.ndarray]:
        """The typed and the intended letter, so far from the first that differs."""
        place = self.shared_opening + offset
        return self.typed.letter(self.owner, place), self.facts.words.letter(self.words, place)

    @cached_property
    def is_one_edit(self) -> np.ndarray:
        return np.asarray(self.distance == 1)

    @cached_property
    def is_replacement(self) -> np.ndarray:
        """Of one letter by another."""
        changed = self.of_typed("length") - self.shared_opening - self.shared_ending
        return np.asarray((self.surplus == 0) & (changed == 1))

    @property
    def is_doubling(self) -> np.ndarray:
        """One letter is doubled on one side only."""
        (typed, intended), (before, _) = self.letters_at_change(), self.letters_at_change(-1)
        return np.asarray(
            self.is_one_edit & (self.surplus != 0) & (np.where(self.surplus > 0, typed, intended) == before)
        )

    @property
    def is_adjacent_key(self) -> np.ndarray:
        typed, intended = self.letters_at_change()
        return np.asarray(self.is_replacement & np.isin(typed << 32 | intended, self.facts.adjacent_keys))

    @cached_property
    def sounds_alike(self) -> np.ndarray:
        return np.asarray(self.of_typed("sound") == self.of_intended("sound"))

    @property
    def is_listed(self) -> np.ndarray:
        """In one of the language's confusion sets."""
        return self._is_among(self.facts.confused)

    @property
    def is_common_slip(self) -> np.ndarray:
        return self._is_among(lambda form: self.facts.slips.get(form, ()))

    def _is_among(self, words_for: Callable[[str], Sequence[int]]) -> np.ndarray:
        listed = [at << 32 | word for at, form in enumerate(self.typed.forms.tolist()) for word in words_for(form)]
        return np.isin(self.owner << 32 | self.words, listed)

    @cached_property
    def only_apostrophes_differ(self) -> np.ndarray:
        either = self.of_typed("has_apostrophe") | self.of_intended("has_apostrophe")
        return self._alike_under(lambda form: form.replace("'", ""), either & (self.distance <= 2))

    @property
    def is_respelling(self) -> np.ndarray:
        """The two differ only in letters that the language folds and restores."""
        language = self.facts.language
        return self._alike_under(language.refold, self.sounds_alike & bool(language.restore))

    @property
    def share_lemma(self) -> np.ndarray:
        return self._alike_under(self.facts.lemma, (self.shared_opening >= _SHORTEST_STEM) & (self.shared_ending == 0))

    def _alike_under(self, key: Callable[[str], str], may_be: np.ndarray) -> np.ndarray:
        asked, is_alike = np.flatnonzero(may_be), np.zeros(len(self.words), bool)
        pairs = zip(self.typed.forms[self.owner[asked]], self.facts.words.forms[self.words[asked]], strict=True)
        is_alike[asked] = [key(typed) == key(intended) for typed, intended in pairs]
        return is_alike
