"""Scorers that read the text as it was typed, as pretrained language models do."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.languages.language import Language
from spellbench.text.edits import match_case
from spellbench.text.sentences import Sentence

from .suspects import ContextScorer, Suspects, words_of

IMPOSSIBLE = -1e3  # the score of an option that the model has no way to write
_TOKENISED = re.compile(r"\S [,.?!](?: |$)")
_CLITIC = r"(?:s|t|d|m|ll|re|ve)\b"
_INSERTED_SPACE = re.compile(
    rf" (?=[,.;:?!)%](?: |$)|n't\b|' ?{_CLITIC})|(?<=[($]) |(?<=\w) (?=- \w)|(?<=\w -) (?=\w)|(?<= ') (?={_CLITIC})"
)
_LONE_I = re.compile(r"\bi\b")
_REACH = 1500  # characters of context; no window is wider, and copying more would make long lines quadratic


class Gap(NamedTuple):
    """A place in a text, and what might stand there."""

    before: str
    options: Sequence[str]
    after: str

    @classmethod
    def in_text(cls, text: str, start: int, end: int, options: Sequence[str], language: Language) -> "Gap":
        """Language models learned from ordinary prose, so tokenised text is put back as they know it.

        Marks such as stress are dropped. Candidates have none, so they would count against the typed word alone.
        """
        before, after = map(language.unmarked, (text[max(0, start - _REACH) : start], text[end : end + _REACH]))
        options = list(map(language.unmarked, options))
        if not _TOKENISED.search(before + "a" + after):
            return cls(before, options, after)
        before, after = (_LONE_I.sub("I", _INSERTED_SPACE.sub("", side)) for side in (f"{before}a", f"a{after}"))
        opens = not before[:-1].strip()
        return cls(
            match_case(before, "A")[:-1], [match_case(word, "A") if opens else word for word in options], after[1:]
        )

    def following(self, context: str, language: Language) -> "Gap":
        """With this sentence before its own."""
        if not context:
            return self
        earlier = Gap.in_text(context, len(context), len(context), [], language).before
        return self._replace(before=f"{earlier} {self.before}")


class RoughScores(NamedTuple):
    log_scores: np.ndarray  # of the options, roughly
    surprisal_after: float  # of the text just after the first option, where the model has that at no cost


class TextScorer:
    def log_scores(self, gaps: Sequence[Gap]) -> list[np.ndarray]:
        """For each gap, the natural log of how likely each option is, up to a constant of that gap."""
        raise NotImplementedError

    def rough_scores(self, gaps: Sequence[Gap]) -> list[RoughScores]:
        """The same, cheaply enough to ask about every word. The first option is the word as typed."""
        return [RoughScores(scores, 0.0) for scores in self.log_scores(gaps)]


def gains_over_first(scores: np.ndarray) -> np.ndarray:
    """Of the other options. If the model cannot write the first, it cannot speak against it either."""
    return np.where(np.minimum(scores[0], scores[1:]) <= IMPOSSIBLE, IMPOSSIBLE, scores[1:] - scores[0])


class TextContextScorer(ContextScorer):
    def __init__(self, scorer: TextScorer, lexicon: Lexicon) -> None:
        self.scorer, self._lexicon = scorer, lexicon

    def gains(self, suspects: Suspects) -> np.ndarray:
        return np.concatenate(list(map(gains_over_first, self.scorer.log_scores(gaps_of(suspects, self._lexicon)))))


def gaps_of(suspects: Suspects, lexicon: Lexicon) -> list[Gap]:
    """The typed word is the first option of each."""
    gaps = []
    for (row, position), words in suspects.spelled(lexicon).items():
        sentence = suspects.sentences[row]
        typed, start, end, _ = sentence.tokens[position]
        options = [typed, *(lexicon.language.render(word, typed) for word in words)]
        gaps.append(Gap.in_text(sentence.text, start, end, options, lexicon.language))
    return gaps


def word_gaps(sentences: Sequence[Sentence], language: Language) -> tuple[list[tuple[int, int]], list[Gap]]:
    """Each word's sentence and position, and its gap, with itself as the only option."""
    places = [(row, at) for row, at in words_of(sentences)[0].T.tolist()]
    tokens = ((sentences[row].text, sentences[row].tokens[at]) for row, at in places)
    return places, [Gap.in_text(text, token.start, token.end, [token.text], language) for text, token in tokens]
