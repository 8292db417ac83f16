"""Making the lattice of a batch."""

import math
from collections.abc import Mapping, Sequence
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
from .features import ARC_FEATURES, ArcFacts, Case, FeatureTable, TypedWord
from .language_model import MixedLanguageModel
from .search import ArcGraph

MOST_WORDS = 3  # that one arc may stand for


class _Bundle(NamedTuple):
    """The arcs that leave one place for another."""

    candidates: list[Candidate]
    words: np.ndarray
    frequencies: np.ndarray
    features: np.ndarray


class CandidateLattice(NamedTuple):
    sentences: Sequence[Sentence]
    graph: ArcGraph
    candidates: list[Candidate]
    changes: np.ndarray  # whether each arc changes the text
    features: FeatureTable

    def span(self, arc: int) -> tuple[int, int]:
        """In characters."""
        tokens = self.sentences[self.graph.sentence[arc]].tokens
        return tokens[self.graph.start[arc]].start, tokens[self.graph.end[arc] - 1].end

    def corrected(self, path: np.ndarray) -> str:
        edits = [Edit(*self.span(arc), " ".join(self.candidates[arc].forms)) for arc in path[self.changes[path]]]
        return apply_edits(self.sentences[self.graph.sentence[path[0]]].text, edits)


class LatticeMaker:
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

    def lattice(self, sentences: Sequence[Sentence]) -> CandidateLattice:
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
                case = Case.LOWER if shouts else Case.of(token.text)
                is_name = case is Case.ALL_CAPITALS or sentence.looks_like_name(at)
                places.append((row, at, at + 1))
                bundles.append(self._of_word(TypedWord(forms[at], case, is_name)))
                if at + 1 < len(tokens) and tokens[at + 1].kind is Kind.WORD:
                    merged = self._of_pair(TypedWord(f"{forms[at]} {forms[at + 1]}", case, is_name))
                    if merged is not None:
                        places.append((row, at, at + 2))
                        bundles.append(merged)
            places.append((row, len(tokens), len(tokens) + 1))
            bundles.append(self._fixed("</s>"))
        sentence_ids, starts, ends = np.repeat(places, [len(bundle.candidates) for bundle in bundles], axis=0).T
        words = np.concatenate([bundle.words for bundle in bundles])
        frequencies = np.concatenate([bundle.frequencies for bundle in bundles])
        features = np.concatenate([bundle.features for bundle in bundles])
        lengths = np.array([len(sentence.tokens) + 1 for sentence in sentences])
        candidates = [candidate for bundle in bundles for candidate in bundle.candidates]
        graph = ArcGraph(sentence_ids, starts, ends, words, frequencies, lengths)
        table = FeatureTable(list(ARC_FEATURES), features)
        return CandidateLattice(sentences, graph, candidates, table.column("changes") > 0, table)

    def _fixed_bundle(self, form: str) -> _Bundle:
        return self._bundle([Candidate((form,), Source.KEPT)], [[0.0] * len(ARC_FEATURES)])

    def _word_bundle(self, typed: TypedWord) -> _Bundle:
        found = self._finder.for_word(typed.text, self._listed)
        return self._described(typed, [candidate for candidate in found if len(candidate.forms) <= MOST_WORDS])

    def _pair_bundle(self, typed: TypedWord) -> _Bundle | None:
        candidates = list(self._finder.for_pair(*typed.text.split()))
        return self._described(typed, candidates) if candidates else None

    def _described(self, typed: TypedWord, candidates: list[Candidate]) -> _Bundle:
        is_word, to_letters = self._finder.is_word, self._language.writing.to_letters
        letters = to_letters(typed.text)
        typed_known = all(map(is_word, typed.text.split()))
        splittable = any(candidate.source is Source.SPLIT for candidate in candidates)
        sound = self._finder.sound(typed.text)
        rows = []
        for forms, source in candidates:
            changed, intended = source is not Source.KEPT, to_letters(" ".join(forms))
            found = [self._lm.look_up(form) for form in forms]
            facts = ArcFacts(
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
