"""Error channels: how likely a word is to be typed for another."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.data.suspects import Suspects
from spellbench.exceptions import InputError
from spellbench.model import Example, Training
from spellbench.text.files import read_lines
from spellbench.text.letter_edits import letter_edits
from spellbench.text.tidying import tidy

from ..parts import Parts

_COMMON_WORDS = 20_000  # whose neighbours are found at once, which is quicker than as they turn up
WORD_START = ">"
# Typed letters and intended letters, as in Kernighan, Church and Gale: ("t", "te") is an e left out after t.
Confusion = tuple[str, str]


class Channel:
    def log_probs(self, suspects: Suspects) -> np.ndarray:
        """For each candidate, the natural log of P(typed word | candidate), up to the error rate."""
        raise NotImplementedError


class UniformChannel(Channel):
    """A mistyped word becomes any of its neighbours alike (Mays, Damerau and Mercer)."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._log_shares = np.full(len(lexicon), np.nan)
        self._count_neighbours(np.argsort(-lexicon.frequencies, kind="stable")[:_COMMON_WORDS])

    def _count_neighbours(self, words: np.ndarray) -> None:
        near = self._lexicon.neighbours([self._lexicon.forms[word] for word in words.tolist()])
        self._log_shares[words] = -np.log([max(1, len(neighbours)) for neighbours in near])

    def log_probs(self, suspects: Suspects) -> np.ndarray:
        self._count_neighbours(np.unique(suspects.words[np.isnan(self._log_shares[suspects.words])]))
        # A non-word is not among those neighbours, and every candidate has about as many non-words near it.
        return self._log_shares[suspects.words] * suspects.is_known[suspects.suspect_of_candidate]


class ConfusionChannel(Channel):
    """A confusion's count over how often its typed letters occur in `corpus_words` words of text."""

    def __init__(self, counts: Mapping[Confusion, int], lexicon: Lexicon, corpus_words: int, smoothing: float) -> None:
        self._counts, self._lexicon, self._smoothing = counts, lexicon, smoothing
        self._letters: dict[str, float] = {}
        for word, count in zip(lexicon.letters, (lexicon.frequencies * corpus_words).tolist(), strict=True):
            marked = WORD_START + word
            for letters in [*marked, *map(str.__add__, marked, word)]:
                self._letters[letters] = self._letters.get(letters, 0) + count
        self._known: dict[tuple[str, int], float] = {}

    def probability(self, typed: str, intended: str) -> float:
        def of(confusion: Confusion) -> float:
            count = self._counts.get(confusion, 0) + self._smoothing
            # Letters that the corpus seldom has could otherwise get a probability above 1.
            return count / max(self._letters.get(confusion[0], 0), 2 * count, 1)

        return max(map(of, confusions(typed, intended)), default=0)

    def log_probs(self, suspects: Suspects) -> np.ndarray:
        typed = [suspects.typed[suspect] for suspect in suspects.suspect_of_candidate.tolist()]
        pairs = list(zip(typed, suspects.words.tolist(), strict=True))
        to_letters = self._lexicon.language.writing.to_letters
        for form, word in set(pairs) - self._known.keys():
            probability = self.probability(to_letters(form), self._lexicon.letters[word])
            self._known[form, word] = math.log(probability) if probability else -math.inf
        return np.array([self._known[pair] for pair in pairs])


class AnyWordChannel(Channel):
    """For candidates that are no neighbours of the typed word: it took their place as often as it occurs."""

    def __init__(self, near: Channel, lexicon: Lexicon) -> None:
        self._near, self._lexicon = near, lexicon

    def log_probs(self, suspects: Suspects) -> np.ndarray:
        lexicon, suspect = self._lexicon, suspects.suspect_of_candidate
        near = lexicon.neighbours(suspects.typed)
        is_near = np.concatenate([np.isin(suspects.words[suspects.candidates(at)], ids) for at, ids in enumerate(near)])
        rarest = lexicon.frequencies.min()
        typed = [lexicon.frequencies[lexicon.index[form]] if form in lexicon else rarest for form in suspects.typed]
        return np.where(is_near, self._near.log_probs(suspects), np.log(typed)[suspect])


def confusions(typed: str, intended: str) -> Iterator[Confusion]:
    """Each way in which one edit explains the pair: a doubled letter has two."""
    typed, intended = WORD_START + typed, WORD_START + intended
    edits = letter_edits(intended, typed)
    if len(edits) != 1:
        return
    # The alignment puts an inserted or deleted letter last among its equals, and it could be any of them.
    edit, longer = edits[0], max(typed, intended, key=len)
    yield edit.sides(intended, typed)[::-1]
    while edit.inserts_or_deletes and edit.start > 1 and longer[edit.start - 1] == longer[edit.start]:
        edit = edit.shifted(-1)
        yield edit.sides(intended, typed)[::-1]


def read_confusions(path: str | Path, encoding: str | None = None) -> Counter[Confusion]:
    """Lines of `typed|intended count`."""
    counts: Counter[Confusion] = Counter()
    for number, line in enumerate(map(tidy, read_lines(path, encoding)), 1):
        if line.strip():
            pair, _, count = line.rstrip().replace("\t", " ").rpartition(" ")
            typed, bar, intended = pair.partition("|")
            if not (bar and count.isdecimal() and len(count) < 19):
                raise InputError(f"{path}:{number}: expected 'typed|intended count', such as 'e|i 917'")
            counts[typed, intended] += int(count)
    return counts


def mistyped_words(tuning: Sequence[Example], lexicon: Lexicon) -> Iterable[tuple[str, str]]:
    """The normalised text of each gold edit, typed and intended."""
    normalise = lexicon.language.normalise
    return [
        (normalise(example.sentence.text[edit.start : edit.end]), normalise(edit.replacement))
        for example in tuning
        for edit in example.edits
    ]


def learn_confusions(tuning: Sequence[Example], lexicon: Lexicon) -> Counter[Confusion]:
    to_letters = lexicon.language.writing.to_letters
    pairs = mistyped_words(tuning, lexicon)
    return Counter(found for pair in pairs for found in confusions(*map(to_letters, pair)))


def kept_confusions(parts: Parts, learn: Callable[[Training], Counter[Confusion]]) -> dict[Confusion, int]:
    rows = parts.value("confusions", lambda training: [[*pair, count] for pair, count in learn(training).items()])
    return {(typed, intended): count for typed, intended, count in rows}
