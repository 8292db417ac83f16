"""Errors after the pattern of a user's natural ones."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from random import Random

from ..data import pair_sources
from ..data.pairs import Pair
from ..evaluation.schemes import SCHEMES
from ..exceptions import InputError
from ..storage.digests import digest
from ..text.letter_edits import letter_edits
from ..text.sentences import Sentence
from .kind import ErrorKind

_LONGEST_CLASS = 10  # words of this length and more share an error rate
_PRIOR_WEIGHT = 5  # occurrences of a word before its own error rate outweighs that of its length


def natural_pairs(paths: str | Sequence[str] | None, encoding: str | None) -> list[Pair]:
    """The train split of each set, or all of one that has none."""
    if not paths:
        raise InputError("this kind of error needs natural errors to learn from: set errors.pairs")
    pairs = []
    for path in [paths] if isinstance(paths, str) else paths:
        given = pair_sources.files(path, encoding=encoding)
        pairs += given.tuning or given.test
    return pairs


def changed_stretches(right: str, typed: str) -> list[tuple[str, str]]:
    """Each as (right, typed), where ^ is the start of the word."""
    right, typed = f"^{right}", f"^{typed}"
    return [edit.sides(right, typed) for edit in letter_edits(right, typed, whole_stretches=True)]


class Learned(ErrorKind):
    """Learns which words go wrong, into what, and by which edits of letters, from a file or a folder's train split."""

    def __init__(self, path: str | Sequence[str] | None = None, encoding: str | None = None) -> None:
        self._path, self._pairs = path, natural_pairs(path, encoding)
        self.fingerprint = digest([(pair.source, pair.target) for pair in self._pairs])

    def prepare(self) -> None:
        language, scheme = self.resources.language, SCHEMES["spellrueval"]
        self._seen: Counter[str] = Counter()
        self._typed_as: dict[str, list[str]] = defaultdict(list)
        for pair in self._pairs:
            self._seen.update(map(language.normalise, scheme.words(pair.target)))
            for edit in scheme.edits(pair.source, pair.target):
                right, typed = (
                    language.normalise(edit.replacement),
                    language.normalise(pair.source[edit.start : edit.end]),
                )
                if right.isalpha() and typed.replace(" ", "").isalpha() and right != typed:
                    self._typed_as[right].append(typed)
        if not self._typed_as:
            raise InputError(f"{self._path}: no misspelled word to learn from")
        self._learn_rates()
        self._learn_edits()

    def _learn_rates(self) -> None:
        seen, wrong = Counter[int](), Counter[int]()
        for form, count in self._seen.items():
            seen[min(len(form), _LONGEST_CLASS)] += count
            wrong[min(len(form), _LONGEST_CLASS)] += len(self._typed_as.get(form, ()))
        self._rates = {length: wrong[length] / count for length, count in seen.items()}
        self._highest_rate = max(map(self._rate, self._typed_as))

    def _rate(self, form: str) -> float:
        by_length = self._rates.get(min(len(form), _LONGEST_CLASS), 0)
        return (len(self._typed_as.get(form, ())) + _PRIOR_WEIGHT * by_length) / (self._seen[form] + _PRIOR_WEIGHT)

    def _learn_edits(self) -> None:
        to_letters = self.resources.language.writing.to_letters
        errors = [(to_letters(right), to_letters(typed)) for right, all in self._typed_as.items() for typed in all]
        edits = [changed_stretches(*error) for error in errors]
        self._edit_counts = list(map(len, edits))
        words = "".join(f"^{right}" for right, _ in errors)
        self._rules: dict[str, list[tuple[str, float]]] = defaultdict(list)
        for (right, typed), count in Counter(edit for of_word in edits for edit in of_word).items():
            self._rules[right].append((typed, count / (words.count(right) + 1)))

    def wrong_text(self, sentence: Sentence, position: int, rng: Random) -> str | None:
        form, resources = sentence.forms[position], self.resources
        if rng.random() * self._highest_rate > self._rate(form):
            return None
        known = self._typed_as.get(form, [])
        wrong = rng.choice(known) if rng.random() < len(known) / (len(known) + 1) else self._edited(form, rng)
        return wrong if wrong.strip() == wrong and wrong and not resources.are_variants(form, wrong) else None

    def _edited(self, form: str, rng: Random) -> str:
        writing = self.resources.language.writing
        word = f"^{writing.to_letters(form)}"
        for _ in range(rng.choice(self._edit_counts)):
            options = [
                (word[:start] + typed + word[end:], weight)
                for start in range(len(word))
                for end in range(start + 1, min(start + 4, len(word)) + 1)
                for typed, weight in self._rules.get(word[start:end], ())
            ]
            if options:
                [word] = rng.choices(*zip(*options, strict=True))
        return writing.from_letters(word[1:])
