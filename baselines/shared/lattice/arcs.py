"""The lattice of a batch, and the features that each of its arcs adds to a hypothesis."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import OSA

from spellbench.data.lexicon import Lexicon
from spellbench.text.edits import Edit, apply_edits
from spellbench.text.sentences import Sentence
from spellbench.text.tokens import Kind

from ..ngram.model import NOTHING
from .brill_moore import BrillMoore
from .candidates import Candidate, CandidateFinder, Source
from .language_model import MixedLanguageModel
from .search import Lattice

MOST_WORDS = 3  # that one arc may stand for
# Table 2 of the paper. By case (none, first letter, all): kept, one edit, phonetic code, split, merge.
_IN_DICTIONARY = [(1, 0.005, 0.0005, 0.001, 0.005), (1, 1e-3, 1e-4, 1e-4, 1e-4), (1, 1e-3, 1e-4, 1e-4, 1e-4)]
_NOT_IN_DICTIONARY = [(0.15, 0.6, 0.09, 0.15, 0.01), (1, 0.05, 0.01, 0.005, 0.005), (1, 0.1, 0.01, 0.01, 0.01)]
_LISTED_WEIGHT = 0.6  # the table has no column for the word list; this is its weight for a likely typo


class Typed(NamedTuple):
    """All that the features know of the typed word, or of two to be merged."""

    text: str
    case: int  # the row of Table 2
    is_name: bool  # capitalised where the sentence does not call for it


class Facts(NamedTuple):
    """Of one arc: what its features are computed from."""

    typed: Typed
    source: Source
    words: int
    changed: bool
    typed_known: bool
    unknown: int  # words of the candidate that are not in the dictionary
    splittable: bool
    weighted_distance: float
    distance: int
    log_frequency: float
    sounds_alike: bool
    same_opening: bool
    unseen: int  # words of the candidate that the corpus lacks
    unconfirmed: int  # and that the analyser's dictionary lacks


def _error_cost(facts: Facts) -> float:
    if facts.source is Source.LIST:
        return -math.log(_LISTED_WEIGHT)
    column = Source.PHONETIC if facts.source is Source.TWO_EDITS else facts.source
    return -math.log((_IN_DICTIONARY if facts.typed_known else _NOT_IN_DICTIONARY)[facts.typed.case][column])


ARC_FEATURES: dict[str, Callable[[Facts], float]] = {
    "F1": lambda arc: arc.words,
    "F2": _error_cost,
    "F4": lambda arc: arc.changed,
    "F5": lambda arc: arc.unknown,
    "F6": lambda arc: arc.changed and not arc.typed_known,
    "F7": lambda arc: arc.changed and arc.typed_known,
    "F8": lambda arc: arc.changed and arc.typed.case > 0,
    "F9": lambda arc: arc.source is Source.ONE_EDIT,
    "F10": lambda arc: arc.source is Source.PHONETIC,
    "F11": lambda arc: arc.source is Source.LIST,
    "F12": lambda arc: arc.source is Source.SPLIT,
    "F13": lambda arc: arc.source is Source.MERGE,
    "F14": lambda arc: arc.splittable and not arc.changed and not arc.typed_known,
    "F16": lambda arc: arc.weighted_distance,
    # Not in the paper.
    "frequency": lambda arc: arc.log_frequency,
    "unseen": lambda arc: arc.unseen,
    "unconfirmed": lambda arc: arc.unconfirmed,
    "distance": lambda arc: arc.distance,
    "relative-distance": lambda arc: arc.distance / len(arc.typed.text),
    "known-distance": lambda arc: arc.typed_known * arc.weighted_distance,
    "sounds-alike": lambda arc: arc.changed and arc.sounds_alike,
    "same-opening": lambda arc: arc.changed and arc.same_opening,
    "name": lambda arc: arc.changed and arc.typed.is_name,
    "hyphen": lambda arc: arc.changed and "-" in arc.typed.text,
}


class _Bundle(NamedTuple):
    """The arcs that leave one place for another."""

    candidates: list[Candidate]
    words: np.ndarray
    frequencies: np.ndarray
    features: np.ndarray


class Arcs(NamedTuple):
    sentences: Sequence[Sentence]
    lattice: Lattice
    candidates: list[Candidate]
    changes: np.ndarray  # whether each arc changes the text
    features: np.ndarray  # a column for each of ARC_FEATURES

    def span(self, arc: int) -> tuple[int, int]:
        """In characters."""
        tokens = self.sentences[self.lattice.sentence[arc]].tokens
        return tokens[self.lattice.start[arc]].start, tokens[self.lattice.end[arc] - 1].end

    def corrected(self, path: np.ndarray) -> str:
        edits = [Edit(*self.span(arc), " ".join(self.candidates[arc].forms)) for arc in path[self.changes[path]]]
        return apply_edits(self.sentences[self.lattice.sentence[path[0]]].text, edits)


class ArcMaker:
    def __init__(
        self,
        lexicon: Lexicon,
        finder: CandidateFinder,
        lm: MixedLanguageModel,
        channel: BrillMoore,
        listed: Mapping[str, Sequence[str]],
    ) -> None:
        self._language, self._finder, self._lm = lexicon.language, finder, lm
        self._channel, self._listed = channel, listed
        self._of_word, self._of_pair = cache(self._word_bundle), cache(self._pair_bundle)
        self._fixed = cache(self._fixed_bundle)

    def arcs(self, sentences: Sequence[Sentence]) -> Arcs:
        self._finder.prepare([sentence.forms[at] for sentence in sentences for at in sentence.word_positions])
        places, bundles = [], []
        for row, sentence in enumerate(sentences):
            tokens, forms = sentence.tokens, sentence.forms
            shouts = sentence.text.isupper() and len(sentence.word_positions) > 1
            for at, token in enumerate(tokens):
                if token.kind is not Kind.WORD:
                    places.append((row, at, at + 1))
                    bundles.append(self._fixed(forms[at]))
                    continue
                # In a sentence that is all capitals, they mark no abbreviation.
                case = (
                    0 if shouts or not token.text[0].isupper() else 1 + (len(token.text) > 1 and token.text.isupper())
                )
                is_name = case == 2 or sentence.looks_like_name(at)
                places.append((row, at, at + 1))
                bundles.append(self._of_word(Typed(forms[at], case, is_name)))
                if at + 1 < len(tokens) and tokens[at + 1].kind is Kind.WORD:
                    merged = self._of_pair(Typed(f"{forms[at]} {forms[at + 1]}", case, is_name))
                    if merged is not None:
                        places.append((row, at, at + 2))
                        bundles.append(merged)
            places.append((row, len(tokens), len(tokens) + 1))
            bundles.append(self._fixed("</s>"))
        sentence_ids, starts, ends = np.repeat(places, [len(bundle.candidates) for bundle in bundles], axis=0).T
        words, frequencies, features = (np.concatenate([bundle[part] for bundle in bundles]) for part in (1, 2, 3))
        lengths = np.array([len(sentence.tokens) + 1 for sentence in sentences])
        candidates = [candidate for bundle in bundles for candidate in bundle.candidates]
        lattice = Lattice(sentence_ids, starts, ends, words, frequencies, lengths)
        return Arcs(sentences, lattice, candidates, features[:, list(ARC_FEATURES).index("F4")] > 0, features)

    def _fixed_bundle(self, form: str) -> _Bundle:
        return self._bundle([Candidate((form,), Source.KEPT)], [[0.0] * len(ARC_FEATURES)])

    def _word_bundle(self, typed: Typed) -> _Bundle:
        found = self._finder.for_word(typed.text, self._listed)
        return self._described(typed, [candidate for candidate in found if len(candidate.forms) <= MOST_WORDS])

    def _pair_bundle(self, typed: Typed) -> _Bundle | None:
        candidates = list(self._finder.for_pair(*typed.text.split()))
        return self._described(typed, candidates) if candidates else None

    def _described(self, typed: Typed, candidates: list[Candidate]) -> _Bundle:
        is_word, to_letters = self._finder.is_word, self._language.writing.to_letters
        letters = to_letters(typed.text)
        typed_known = all(map(is_word, typed.text.split()))
        splittable = any(candidate.source is Source.SPLIT for candidate in candidates)
        sound = self._finder.sound(typed.text)
        rows = []
        for forms, source in candidates:
            changed, intended = source is not Source.KEPT, to_letters(" ".join(forms))
            found = [self._lm.look_up(form) for form in forms]
            facts = Facts(
                typed=typed,
                source=source,
                words=len(forms),
                changed=changed,
                typed_known=typed_known,
                unknown=sum(not is_word(form) for form in forms),
                splittable=splittable,
                weighted_distance=self._channel.distance(intended, letters) if changed else 0.0,
                distance=OSA.distance(intended, letters),
                log_frequency=sum(math.log(frequency) for _, frequency in found),
                sounds_alike=source in (Source.SPLIT, Source.MERGE) or self._finder.sound(forms[0]) == sound,
                same_opening=intended[0] == letters[0],
                unseen=sum(not ngram_id for ngram_id, _ in found),
                unconfirmed=sum(not self._finder.in_dictionary(form) for form in forms),
            )
            rows.append([feature(facts) for feature in ARC_FEATURES.values()])
        return self._bundle(candidates, rows)

    def _bundle(self, candidates: list[Candidate], features: list[list[float]]) -> _Bundle:
        words = np.full((len(candidates), MOST_WORDS), NOTHING)
        frequencies = np.zeros(words.shape)
        for row, candidate in enumerate(candidates):
            for column, form in enumerate(candidate.forms):
                words[row, column], frequencies[row, column] = self._lm.look_up(form)
        return _Bundle(candidates, words, frequencies, np.array(features, dtype=np.float32))
