"""Making the lattice of a batch."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import OSA

from spellbench.text.edits import Edit, apply_edits
from spellbench.text.sentences import Sentence

from ..candidates import Candidate, CandidateGenerator, Source
from ..channel.word_pairs import PairFacts
from ..ngram.model import NOTHING
from .dictionary import Dictionary
from .features import ARC_FEATURES, ArcFacts, Case, FeatureTable, TypedWord
from .language_model import MixedLanguageModel
from .memory import PairMemory
from .search import ArcGraph

MOST_WORDS = 3  # that one arc may stand for
_REMEMBERED = 1 << 17  # words, each with the candidates that it had
_SAME_LETTERS = (Source.KEPT, Source.SPLIT, Source.MERGE)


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
        sentence = self.sentences[self.graph.sentence[arc]]
        return sentence.span(self.graph.start[arc])[0], sentence.span(self.graph.end[arc] - 1)[1]

    def corrected(self, path: np.ndarray) -> str:
        edits = [Edit(*self.span(arc), " ".join(self.candidates[arc].forms)) for arc in path[self.changes[path]]]
        return apply_edits(self.sentences[self.graph.sentence[path[0]]].text, edits)


Offers = Mapping[tuple[int, int], tuple[int, ...]]  # the lexicon ids that may stand at a sentence and position


class LatticeMaker:
    def __init__(
        self,
        facts: PairFacts,
        generator: CandidateGenerator,
        dictionary: Dictionary,
        lm: MixedLanguageModel,
        memory: PairMemory,
    ) -> None:
        self._language, self._sound, self._generator = facts.language, cache(facts.sound), generator
        self._dictionary, self._lm, self._memory = dictionary, lm, memory
        self._of_word, self._of_pair = lru_cache(_REMEMBERED)(self._word_bundle), cache(self._pair_bundle)
        self._fixed = cache(self._fixed_bundle)

    def lattice(self, sentences: Sequence[Sentence], offers: Offers) -> CandidateLattice:
        places, bundles = [], []
        for row, sentence in enumerate(sentences):
            pieces, forms, checked = sentence.pieces, sentence.forms, set(sentence.checked_positions)
            shouts = sentence.text.isupper() and len(checked) > 1
            for at, piece in enumerate(pieces):
                if at not in checked:
                    places.append((row, at, at + 1))
                    bundles.append(self._fixed(forms[at]))
                    continue
                # In a sentence that is all capitals, they mark no abbreviation.
                case = Case.LOWER if shouts else Case.of(piece.text)
                is_name = case is not Case.LOWER and (case is Case.ALL_CAPITALS or sentence.looks_like_name(at))
                places.append((row, at, at + 1))
                bundles.append(self._of_word(TypedWord(forms[at], case, is_name), offers.get((row, at), ())))
                if at + 1 in checked:
                    merged = self._of_pair(forms[at], forms[at + 1], case, is_name)
                    if merged is not None:
                        places.append((row, at, at + 2))
                        bundles.append(merged)
            places.append((row, len(pieces), len(pieces) + 1))
            bundles.append(self._fixed("</s>"))
        sentence_ids, starts, ends = np.repeat(places, [len(bundle.candidates) for bundle in bundles], axis=0).T
        words = np.concatenate([bundle.words for bundle in bundles])
        frequencies = np.concatenate([bundle.frequencies for bundle in bundles])
        features = np.concatenate([bundle.features for bundle in bundles])
        lengths = np.array([len(sentence.pieces) + 1 for sentence in sentences])
        candidates = [candidate for bundle in bundles for candidate in bundle.candidates]
        graph = ArcGraph(sentence_ids, starts, ends, words, frequencies, lengths)
        table = FeatureTable(list(ARC_FEATURES), features)
        return CandidateLattice(sentences, graph, candidates, table.column("changes") > 0, table)

    def _fixed_bundle(self, form: str) -> _Bundle:
        return self._bundle([Candidate((form,), Source.KEPT)], [[0.0] * len(ARC_FEATURES)])

    def _word_bundle(self, typed: TypedWord, offered: tuple[int, ...]) -> _Bundle:
        return self._described(typed, _fitting(self._generator.for_word(typed.text, offered, self._memory.listed)))

    def _pair_bundle(self, left: str, right: str, case: Case, is_name: bool) -> _Bundle | None:
        candidates = _fitting(self._generator.for_pair(left, right, self._memory.listed))
        return self._described(TypedWord(f"{left} {right}", case, is_name), candidates) if candidates else None

    def _described(self, typed: TypedWord, candidates: list[Candidate]) -> _Bundle:
        is_word, to_letters = self._dictionary.is_word, self._language.writing.to_letters
        letters = to_letters(typed.text)
        typed_known = all(map(is_word, typed.text.split()))
        splittable = any(candidate.source is Source.SPLIT for candidate in candidates)
        memory, refold, sound = self._memory, self._language.refold, self._sound
        log_web_count = 0.0 if typed_known else math.log1p(1e8 * self._dictionary.web_frequency(typed.text))
        rows = []
        for forms, source in candidates:
            written = " ".join(forms)
            changed, intended = source is not Source.KEPT, to_letters(written)
            found = [self._lm.look_up(form) for form in forms]
            facts = ArcFacts(
                typed=typed,
                source=source,
                words=len(forms),
                changed=changed,
                typed_known=typed_known,
                unknown=sum(not is_word(form) for form in forms),
                splittable=splittable,
                weighted_distance=memory.channel.distance(intended, letters) if changed else 0.0,
                distance=OSA.distance(intended, letters),
                log_frequency=sum(math.log(frequency) for _, frequency in found),
                sounds_alike=source in _SAME_LETTERS or sound(forms[0]) == sound(typed.text),
                same_opening=intended[0] == letters[0],
                unseen=sum(not ngram_id for ngram_id, _ in found),
                unconfirmed=sum(not self._dictionary.has(form) for form in forms),
                log_web_count=log_web_count,
                is_respelling=changed and refold(written) == refold(typed.text),
                times_corrected=memory.corrected[typed.text, written],
                times_kept=memory.kept[typed.text],
                log_topicality=sum(
                    math.log((memory.meant[form] + 1) / (memory.words * frequency + 1))
                    for form, (_, frequency) in zip(forms, found, strict=True)
                ),
            )
            rows.append([feature(facts) for feature in ARC_FEATURES.values()])
        return self._bundle(candidates, rows)

    def _bundle(self, candidates: list[Candidate], features: list[list[float]]) -> _Bundle:
        found = [
            [*map(self._lm.look_up, forms), *[(NOTHING, 0.0)] * (MOST_WORDS - len(forms))] for forms, _ in candidates
        ]
        words, frequencies = np.array(found).transpose(2, 0, 1)
        return _Bundle(candidates, words.astype(np.int64), frequencies, np.array(features, dtype=np.float32))


def _fitting(candidates: Iterable[Candidate]) -> list[Candidate]:
    return [candidate for candidate in candidates if len(candidate.forms) <= MOST_WORDS]
