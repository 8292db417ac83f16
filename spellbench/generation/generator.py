"""Turning clean sentences into pairs, a batch at a time."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import islice
from random import Random
from typing import NamedTuple, Protocol

from ..analysis.analyser import Analyser
from ..config.instantiating import instantiate
from ..data.corpus import Corpus
from ..data.pairs import Pair
from ..exceptions import InputError
from ..languages.language import Language
from ..text.edits import Edit, apply_edits
from ..text.sentences import Sentence
from ..text.tokens import Kind
from ..validation import check_choice
from . import real_words, slips
from .kind import ErrorKind
from .learned import Learned
from .mined import Mined
from .natural import Natural
from .offensive import offensive_words
from .resources import Resources
from .settings import ErrorSettings
from .tally import Tally
from .word_pairs import PairLimits

VERSION = 1  # raise it whenever the same corpus, config and seed would give another set
BATCH = 2000  # sentences that share a random stream and meet the density together; a change is a new VERSION
KINDS: dict[str, Callable[[ErrorSettings], ErrorKind]] = {
    "realword": lambda _: real_words.RealWord(),
    "semantic": lambda _: real_words.Semantic(),
    "same-class": lambda _: real_words.SameClass(),
    "homophone": lambda _: real_words.Homophone(),
    "confusion-set": lambda settings: real_words.ConfusionSet(settings.sets, settings.encoding),
    "inflection": lambda _: real_words.Inflection(),
    "nonword": lambda _: slips.NonWord(),
    "split": lambda _: slips.Split(),
    "merge": lambda _: slips.Merge(),
    "learned": lambda settings: Learned(settings.pairs, settings.encoding),
    "mined": lambda settings: Mined(settings.pairs, settings.encoding),
    "natural": lambda settings: Natural(settings.pairs, settings.encoding),
}
_ALSO = {"numbers": Kind.NUMBER, "urls": Kind.URL, "punctuation": Kind.PUNCTUATION}
_ROUNDS = 4  # of placing errors: a filter drops some, and a kind may turn a place down by chance


class Judge(Protocol):
    provenance: dict[str, str]

    def makes_sense(self, changes: Sequence[tuple[str, Edit]], language: Language) -> list[bool]:
        """For each clean text and a change to it, whether the result still reads well."""


class Batch(NamedTuple):
    part: str
    number: int
    texts: list[tuple[str, str]]  # each with the name of its document


class _Error(NamedTuple):
    first: int
    last: int
    damage: Edit


_ErrorsBySentence = dict[int, list[_Error]]  # by place in the batch


def batches_of(part: str, corpus: Corpus) -> Iterator[Batch]:
    texts = ((text, document.name) for document in corpus.documents for text in document.texts)
    return (Batch(part, *numbered) for numbered in enumerate(iter(lambda: list(islice(texts, BATCH)), [])))


def make_kinds(settings: ErrorSettings) -> dict[str, ErrorKind]:
    kinds = {}
    for name in settings.weights:
        node = settings.kinds[name]
        if isinstance(node, Mapping):
            kinds[name] = instantiate(f"errors.kinds.{name}", {key: node[key] for key in node if key != "weight"})
        else:
            kinds[name] = KINDS[check_choice("kind of error", name, KINDS)](settings)
        if not isinstance(kinds[name], ErrorKind):
            raise InputError(f"errors.kinds.{name} is not a spellbench.ErrorKind")
    return kinds


class ErrorGenerator:
    """Wrong words come from `corpus`.

    A batch's pairs depend on nothing but it, the settings and the seed; with `max_per_pair`, also on those before it.
    """

    def __init__(self, settings: ErrorSettings, corpus: Corpus, analyser: Callable[[], Analyser], seed: int) -> None:
        self.settings, self._seed, self._language = settings, seed, corpus.language
        self.kinds = make_kinds(settings)
        node = dict(settings.filter or {})
        self.judge: Judge | None = instantiate("errors.filter", node) if node.get("checkpoint") else None
        self.filtered_by = self.judge.provenance if self.judge else None
        self._offensive = offensive_words(self._language) if settings.avoid_offensive else None
        self._changes_names = "names" in settings.also_change
        self._open_kinds = {Kind.WORD, *(kind for name, kind in _ALSO.items() if name in settings.also_change)}
        self.resources = Resources(
            corpus,
            analyser,
            settings.min_count,
            settings.edit_distance,
            settings.difficulty,
            self._changes_names,
            settings.dictionary,
        )
        self._limits = PairLimits(settings, self._language, seed, is_test=False)
        for kind in self.kinds.values():
            kind.resources = self.resources
            kind.prepare()

    @property
    def needs_one_process(self) -> bool:
        """Pairs are counted across batches; and a language model's threads do not survive a fork."""
        return self.settings.max_per_pair is not None or self.judge is not None

    def pairs(self, part: str, corpus: Corpus) -> tuple[list[Pair], Tally]:
        results = [self.corrupt(batch) for batch in batches_of(part, corpus)]
        return [pair for pairs, _ in results for pair in pairs], sum((tally for _, tally in results), Tally())

    def corrupt(self, batch: Batch) -> tuple[list[Pair], Tally]:
        """One pair for each sentence, but for those that `clean_alike` leaves out."""
        rng = Random(f"{self._seed} {batch.part} {batch.number}")
        if batch.number == 0 or self.settings.max_per_pair is None:
            self._limits = PairLimits(self.settings, self._language, self._seed, is_test=batch.part == "test")
        errors, asked = (self._place_alike if self.settings.clean_alike else self._place)(batch.texts, rng)
        tally, pairs = Tally(asked=asked), []
        for at, in_sentence in errors.items():
            name = f"{batch.part}-{BATCH * batch.number + at + 1}"
            pairs.append(pair := _pair(name, *batch.texts[at], sorted(error.damage for error in in_sentence)))
            tally.add(pair, self.resources)
        return pairs, tally

    def _place_alike(self, texts: list[tuple[str, str]], rng: Random) -> tuple[_ErrorsBySentence, int]:
        """Every sentence gets its errors, and only then is it drawn whether it keeps them.

        So the clean sentences are as long as the others, and have as many words that could be wrong.
        """
        settings, errors = self.settings, _ErrorsBySentence()
        for number in rng.sample(range(len(texts)), len(texts)):
            sentence, in_sentence = self._language.sentence(*texts[number]), list[_Error]()
            wanted = min(_rounded(settings.per_sentence, rng), settings.max_per_sentence or math.inf)
            while len(in_sentence) < wanted and (
                error := self._one_error(sentence, in_sentence, settings.weights, rng)
            ):
                in_sentence.append(error)
                self._count(sentence.text, error, 1)
            changes = [(sentence.text, error.damage) for error in in_sentence]
            is_usable = bool(changes) and not (self.judge and any(self.judge.makes_sense(changes, self._language)))
            stays_clean = rng.random() < settings.share_left_clean
            for error in in_sentence if stays_clean or not is_usable else ():
                self._count(sentence.text, error, -1)
            if is_usable:
                errors[number] = [] if stays_clean else in_sentence
        return dict(sorted(errors.items())), sum(map(len, errors.values()))

    def _count(self, text: str, error: _Error, times: int) -> None:
        self._limits.add(error.damage.replacement, text[error.damage.start : error.damage.end], times)

    def _place(self, texts: list[tuple[str, str]], rng: Random) -> tuple[_ErrorsBySentence, int]:
        """Sentences are tried in random order until the batch has its errors, so one with no place costs nothing."""
        settings, weights = self.settings, self.settings.weights
        # Only a sentence that is tried needs its tokens.
        sentence_at = cache(lambda number: self._language.sentence(*texts[number]))
        lengths = [len(self.resources.word_counts(text)) if settings.per_word else 0 for text, _ in texts]
        most_damaged = _rounded((1 - settings.share_left_clean) * len(texts), rng)
        if settings.per_word is None:
            asked = _rounded(settings.per_sentence * most_damaged, rng)
        else:
            asked = _rounded(settings.per_word * sum(lengths), rng)
        quotas = Counter(rng.choices(list(weights), list(weights.values()), k=asked))
        errors: list[list[_Error]] = [[] for _ in texts]
        room = [_rounded(settings.per_sentence, rng) if settings.per_word is None else math.inf for _ in texts]
        for _ in range(_ROUNDS):
            placed, damaged, is_full = [], sum(map(bool, errors)), set[int]()
            for number in self._turns(lengths, rng) if quotas.total() else ():
                in_sentence = errors[number]
                limit = min(room[number], settings.max_per_sentence or math.inf)
                if number in is_full or len(in_sentence) >= limit or (not in_sentence and damaged == most_damaged):
                    continue
                if (error := self._one_error(sentence_at(number), in_sentence, quotas, rng)) is None:
                    is_full.add(number)
                    continue
                damaged += not in_sentence
                in_sentence.append(error)
                self._count(texts[number][0], error, 1)
                placed.append((number, error))
                quotas[error.damage.type] -= 1
                if not quotas.total():
                    break
            if self.judge and placed:
                changes = [(texts[number][0], error.damage) for number, error in placed]
                verdicts = self.judge.makes_sense(changes, self._language)
                for number, error in (item for item, drops in zip(placed, verdicts, strict=True) if drops):
                    errors[number].remove(error)
                    self._count(texts[number][0], error, -1)
                    quotas[error.damage.type] += 1
        return dict(enumerate(errors)), asked

    def _turns(self, lengths: list[int], rng: Random) -> Iterable[int]:
        """A turn is a chance of one error: each word has one, or each sentence as many as it may have errors."""
        if self.settings.per_word is None:
            order = rng.sample(range(len(lengths)), len(lengths))
            return (number for number in order for _ in range(math.ceil(self.settings.per_sentence)))
        turns = [number for number, words in enumerate(lengths) for _ in range(words)]
        rng.shuffle(turns)
        return turns

    def _one_error(
        self, sentence: Sentence, others: list[_Error], quotas: Mapping[str, float], rng: Random
    ) -> _Error | None:
        # The kind with the most left to place tends to go first, which gives a choosy kind its turn.
        names = sorted((name for name in self.kinds if quotas[name]), key=lambda name: rng.expovariate(quotas[name]))
        gap = self.settings.min_distance
        for name in names:
            kind = self.kinds[name]
            for first in kind.places(sentence, rng):
                last = first + kind.tokens - 1
                is_free = not others or all(first - other.last >= gap or other.first - last >= gap for other in others)
                if is_free and (damage := self._damage(kind, sentence, first, last, rng)):
                    return _Error(first, last, Edit(*damage, name))
        return None

    def _damage(
        self, kind: ErrorKind, sentence: Sentence, first: int, last: int, rng: Random
    ) -> tuple[int, int, str] | None:
        if not all(self._may_change(kind, sentence, position) for position in range(first, last + 1)):
            return None
        tokens, language = sentence.tokens[first : last + 1], self._language
        original = sentence.text[tokens[0].start : tokens[-1].end]
        if original != " ".join(token.text for token in tokens) or not (wrong := kind.wrong_text(sentence, first, rng)):
            return None
        if self._offensive and any(map(self._offensive.fullmatch, language.sentence(wrong).forms)):
            return None
        wrong = language.render(wrong, original)
        # A system that finds the right word must be able to write it as the original has it (ё, hamza, case).
        forms, lexicon = sentence.forms[first : last + 1], self.resources.lexicon
        usual = " ".join(
            lexicon.spelling_of(f) if f in lexicon else t.text.lower() for f, t in zip(forms, tokens, strict=True)
        )
        is_fair = (
            language.normalise(wrong) != language.normalise(original) and language.render(usual, wrong) == original
        )
        return (tokens[0].start, tokens[-1].end, wrong) if is_fair and self._limits.allows(wrong, original) else None

    def _may_change(self, error: ErrorKind, sentence: Sentence, position: int) -> bool:
        text, _, _, kind = sentence.tokens[position]
        if kind not in self._open_kinds and not (kind is Kind.CONTRACTION and error.changes_contractions):
            return False
        if self._changes_names or not text[0].isupper():
            return True
        return not (
            text.isupper() or sentence.looks_like_name(position) or self.resources.is_name(sentence.forms[position])
        )


def _rounded(value: float, rng: Random) -> int:
    """Up or down at random, so that many small batches have the right total."""
    return math.floor(value + rng.random())


def _pair(name: str, text: str, document: str, damage: list[Edit]) -> Pair:
    repairs, shift = [], 0
    for start, end, wrong, kind in damage:
        repairs.append(Edit(start + shift, start + shift + len(wrong), text[start:end], kind))
        shift += len(wrong) - (end - start)
    return Pair(name, document, apply_edits(text, damage), text, tuple(repairs))
