"""Turning clean sentences into pairs."""

import logging
import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..analysis.analyser import Analyser
from ..data.corpus import Corpus
from ..data.pairs import Pair
from ..problems import InputError, check_choice, check_number
from ..text.edits import Edit, apply_edits
from ..text.sentences import Sentence
from .kinds import KINDS, ErrorKind

VERSION = 1  # raise it whenever the same corpus, config and seed would give another set
log = logging.getLogger(__name__)


class _Error(NamedTuple):
    position: int
    wrong: str
    kind: str


@dataclass(frozen=True)
class ErrorGenerator:
    """The keys of `conf/errors/*.yaml`."""

    kinds: Mapping[str, float]
    name: str = ""
    clean_share: float = 0.5
    per_sentence: int = 1
    per_word: float | None = None
    min_count: int = 3

    def __post_init__(self) -> None:
        for kind, weight in self.kinds.items():
            check_number(f"errors.kinds.{check_choice('kind of error', kind, KINDS)}", weight, 0)
        if not any(self.kinds.values()):
            raise InputError("errors.kinds gives no kind a weight above 0")
        check_number("errors.clean_share", self.clean_share, 0, 1)
        check_number("errors.per_sentence", self.per_sentence, 1, whole=True)
        check_number("errors.min_count", self.min_count, 1, whole=True)
        if self.per_word is not None:
            check_number("errors.per_word", self.per_word, 0, 1)

    def generate(
        self, sentences: Sequence[Sentence], vocabulary: Corpus, analyser: Callable[[], Analyser], seed: int
    ) -> list[Pair]:
        """One pair for each sentence. A sentence with no place for an error stays clean."""
        names = sorted(name for name, weight in self.kinds.items() if weight)
        kinds = {name: KINDS[name](vocabulary, analyser, self.min_count) for name in names}
        for kind in kinds.values():
            kind.prepare(sentences)
        rngs = [random.Random(f"{seed} {sentence.text}") for sentence in sentences]
        errors = [self._draw(sentence, kinds, rng) for sentence, rng in zip(sentences, rngs, strict=True)]
        if self.per_word is not None:
            errors = _thin(errors, sentences, rngs, self.per_word)
        return list(map(_pair, range(1, len(errors) + 1), sentences, errors))

    def _draw(self, sentence: Sentence, kinds: dict[str, ErrorKind], rng: random.Random) -> list[_Error]:
        if self.per_word is None and rng.random() < self.clean_share:
            return []
        errors: list[_Error] = []
        for name in rng.choices(list(kinds), [self.kinds[name] for name in kinds], k=self.per_sentence):
            free = [at for at in sentence.word_positions if all(abs(at - e.position) > 1 for e in errors)]
            for position in rng.sample(free, len(free)):
                if wrong := _written_error(kinds[name], sentence, position, rng):
                    errors.append(_Error(position, wrong, name))
                    break
        return errors


def _written_error(kind: ErrorKind, sentence: Sentence, position: int, rng: random.Random) -> str | None:
    language, lexicon = kind.corpus.language, kind.lexicon
    original, form = sentence.tokens[position].text, sentence.forms[position]
    is_acronym = len(original) > 1 and original.isupper()
    if is_acronym or sentence.looks_like_name(position):
        return None
    wrong = kind.wrong_word(sentence, position, rng)
    if wrong is None:
        return None
    wrong = language.render(wrong, original)
    # A system that finds the right word must be able to write it as the original has it (ё, hamza, case).
    usual = lexicon.spellings[lexicon.index[form]] if form in lexicon else original.lower()
    return wrong if language.render(usual, wrong) == original else None


def _thin(
    errors: list[list[_Error]], sentences: Sequence[Sentence], rngs: list[random.Random], per_word: float
) -> list[list[_Error]]:
    """Keep as many errors as the density asks for, a sentence's chance growing with its length."""
    words = sum(len(sentence.word_positions) for sentence in sentences)
    lots = [
        (rngs[number].expovariate(len(sentences[number].word_positions)), number, error)
        for number, drawn in enumerate(errors)
        for error in drawn
    ]
    wanted = round(per_word * words)
    if len(lots) < wanted:
        log.warning("asked for %.4f errors a word; this text has room for %.4f", per_word, len(lots) / words)
    kept: list[list[_Error]] = [[] for _ in errors]
    for _, number, error in sorted(lots)[:wanted]:
        kept[number].append(error)
    return kept


def _pair(number: int, sentence: Sentence, errors: list[_Error]) -> Pair:
    damage, repairs, shift = [], [], 0
    for position, wrong, kind in sorted(errors):
        token = sentence.tokens[position]
        damage.append(Edit(token.start, token.end, wrong))
        repairs.append(Edit(token.start + shift, token.start + shift + len(wrong), token.text, kind))
        shift += len(wrong) - len(token.text)
    source = apply_edits(sentence.text, damage)
    return Pair(str(number), sentence.document, source, sentence.text, tuple(repairs))
