"""A masked LM's scores for many places of a sentence in few passes. `masked_scoring.py` has the exact ones."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from spellbench.scorer import IMPOSSIBLE
from spellbench.text.gaps import Gap

from ...shared.channel.text_scoring import RoughScores, TextScorer
from ..backends.interface import Backend
from ..running.rows import Branch, Row
from ..running.subwords import SubwordEncoder, Subwords

_CONTEXT = 24  # subwords that are read on each side of the places of a row
_APART = 10  # subwords between two places that are masked in one row
_MOST_BRANCHES = 96  # in a row, since attention costs the square of its size
_Answers = dict[int | Branch, list[tuple[int, int]]]


class _Place(NamedTuple):
    """Where a gap lies in its text, and what may stand there. The first option is there now."""

    start: int
    end: int
    options: dict[int, Subwords]  # by their numbers among all the options of all gaps


class _Wanted(NamedTuple):
    vector: int  # the number of a vector
    subword: int
    option: int  # whose total its score adds to


class Questions:
    """Rows, and what is wanted of their vectors."""

    def __init__(self, encoder: SubwordEncoder, ends: np.ndarray) -> None:
        self.ends = ends  # of each gap's options
        self._opening, self._closing = encoder.opening, encoder.closing
        self.rows: list[Row] = []
        self.wanted: list[_Wanted] = []
        self._vectors = 0

    def ask(self, text: Subwords, answers: _Answers) -> None:
        """`answers` has, for each place or branch of `text`, the subwords that are wanted and their options."""
        shift = len(self._opening)
        places = [key for key in answers if isinstance(key, int)]
        branches = [key for key in answers if isinstance(key, Branch)]
        for first in range(0, max(1, len(branches)), _MOST_BRANCHES):
            own_places, own = [] if first else places, branches[first : first + _MOST_BRANCHES]
            shifted = [branch._replace(start=branch.start + shift, end=branch.end + shift) for branch in own]
            self.rows.append(Row(self._opening + text + self._closing, [at + shift for at in own_places], shifted))
            in_order: list[int | Branch] = [*own_places, *own]
            for key in in_order:
                self.wanted += [_Wanted(self._vectors, subword, option) for subword, option in answers[key]]
                self._vectors += 1


class _FastScorer(TextScorer):
    def __init__(self, backend: Backend, encoder: SubwordEncoder, window: int = 128) -> None:
        self._backend, self._encoder, self._mask = backend, encoder, (encoder.mask,)
        self._most_subwords, self._room = window, encoder.room(min(window, backend.positions))

    def questions(self, gaps: Sequence[Gap]) -> Questions:
        questions = Questions(self._encoder, np.cumsum([len(gap.options) for gap in gaps], dtype=np.int64))
        for text, places in self._texts(gaps):
            self._ask(questions, text, places)
        return questions

    def log_scores(self, gaps: Sequence[Gap]) -> list[np.ndarray]:
        return self.answered(self.questions(gaps)) if gaps else []

    def answered(self, questions: Questions) -> list[np.ndarray]:
        totals = np.full(questions.ends[-1], IMPOSSIBLE)
        if questions.rows:
            totals[[wanted.option for wanted in questions.wanted]] = 0
            self._answer(questions, totals)
        return np.split(totals, questions.ends[:-1])

    def _ask(self, questions: Questions, text: Subwords, places: list[_Place]) -> None:
        raise NotImplementedError

    def _answer(self, questions: Questions, totals: np.ndarray) -> None:
        raise NotImplementedError

    def _texts(self, gaps: Sequence[Gap]) -> Iterator[tuple[Subwords, list[_Place]]]:
        """Gaps that follow each other in one text come together, without the options that the model cannot write."""
        text: Subwords = ()
        places: list[_Place] = []
        first = 0
        for gap in gaps:
            before, after, words = self._encoder.in_context(_with_plain_apostrophes(gap), self._room)
            options = {
                number: word
                for number, word in enumerate(words, first)
                if 0 < len(word) <= self._room // 2 and (number == first or self._encoder.unknown not in word)
            }
            if first in options:
                whole = before + words[0] + after
                if places and (whole != text or len(before) < places[-1].end):
                    yield text, places
                    places = []
                text = whole
                places.append(_Place(len(before), len(before) + len(words[0]), options))
            first += len(words)
        if places:
            yield text, places

    def _window(self, text: Subwords, start: int, end: int, context: int, grows_by: int = 0) -> tuple[int, int]:
        """The ends of the stretch that is read for the subwords from `start` to `end`."""
        spare = self._room - (end - start) - grows_by
        before = min(start, context, max(spare // 2, spare - (len(text) - end)))
        return start - before, min(len(text), end + min(context, spare - before))


def _with_plain_apostrophes(gap: Gap) -> Gap:
    """A byte-level vocabulary spends two subwords on a curly one, which makes every such word look wrong."""
    before, *options, after = (text.replace("’", "'") for text in (gap.before, *gap.options, gap.after))
    return Gap(before, options, after)


class RoughScorer(_FastScorer):
    """One pass reads a sentence, with a branch of masks for each place.

    A word counts half by its first subword and half by the mean of its subwords. That is enough to tell where to look.
    """

    def _ask(self, questions: Questions, text: Subwords, places: list[_Place]) -> None:
        reach = self._room if len(text) <= self._room else self._room // 2
        while places:
            near = [place for place in places if place.end - places[0].start <= reach]
            low, high = self._window(text, near[0].start, near[-1].end, self._room)
            answers: _Answers = {}
            for start, end, options in near:
                answers |= self._answers_at(start - low, end - low, options)
            questions.ask(text[low:high], answers)
            places = places[len(near) :]

    def _answers_at(self, start: int, end: int, options: dict[int, Subwords]) -> _Answers:
        # One mask suits the words of one subword, and as many as the typed word has suit the words like it.
        return {Branch(start, end, self._mask * masks, 0): _weighted(options) for masks in {1, end - start}}

    def _answer(self, questions: Questions, totals: np.ndarray) -> None:
        vectors, subwords, options = np.array(questions.wanted).T
        logits = self._backend.output.logits(self._backend.vectors(questions.rows), vectors, subwords)
        np.add.at(totals, options, logits / self.divisors(subwords, options))

    def divisors(self, subwords: np.ndarray, options: np.ndarray) -> np.ndarray:
        """Of each wanted logit, so that an option gets the mean of its own."""
        return np.asarray(np.bincount(options)[options])


class OnePassScorer(RoughScorer):
    """For a network that was fine-tuned to it. A place has one mask, and the typed word gets a further logit.

    That is the logit of the padding subword at the word itself, which sees the whole sentence as it was typed.
    """

    def _answers_at(self, start: int, end: int, options: dict[int, Subwords]) -> _Answers:
        return {Branch(start, end, self._mask, 0): _weighted(options), start: [(self._encoder.padding, min(options))]}

    def divisors(self, subwords: np.ndarray, options: np.ndarray) -> np.ndarray:
        return np.where(
            subwords == self._encoder.padding, 1, np.bincount(options, subwords != self._encoder.padding)[options]
        )


def _weighted(options: dict[int, Subwords]) -> list[tuple[int, int]]:
    repeated = {number: word if len(word) == 1 else word[:1] * len(word) + word for number, word in options.items()}
    return [(subword, number) for number, subwords in repeated.items() for subword in subwords]


class CloseScorer(_FastScorer):
    """As in the exact scorer, a word's subwords are masked and then revealed from the left, but in branches.

    So a place needs one row for its words of one subword and one for all longer ones, and far places share their rows.
    """

    def rough_scores(self, gaps: Sequence[Gap]) -> list[RoughScores]:
        rough = RoughScorer(self._backend, self._encoder, self._most_subwords)
        return [RoughScores(scores, 0.0) for scores in rough.log_scores(gaps)]

    def _ask(self, questions: Questions, text: Subwords, places: list[_Place]) -> None:
        groups: list[list[_Place]] = []
        for place in places:
            for is_long in sorted({len(word) > 1 for word in place.options.values()}):
                options = {number: word for number, word in place.options.items() if (len(word) > 1) == is_long}
                part = place._replace(options=options)
                if (group := next((group for group in groups if self._may_join(group, part)), None)) is None:
                    groups.append(group := [])
                group.append(part)
        for group in groups:
            self._ask_together(questions, text, group)

    def _answer(self, questions: Questions, totals: np.ndarray) -> None:
        # Where one vector settles a gap, the softmax's denominator cancels and need not be computed.
        vectors, subwords, options = np.array(questions.wanted).T
        gaps = np.searchsorted(questions.ends, options, "right")
        is_shared = np.bincount(np.unique(np.column_stack([gaps, vectors]), axis=0)[:, 0]) > 1
        normalised = np.bincount(vectors, is_shared[gaps]) > 0
        found = self._backend.vectors(questions.rows)
        np.add.at(totals, options, self._backend.output.log_probs(found, vectors, subwords, normalised))

    def _may_join(self, group: list[_Place], place: _Place) -> bool:
        size = place.end - group[0].start + sum(map(_masks, [*group, place]))
        return _APART <= place.start - group[-1].end <= 2 * _CONTEXT and size <= self._room - 2 * _APART

    def _ask_together(self, questions: Questions, text: Subwords, group: list[_Place]) -> None:
        growth = sum(_masks(place) - (place.end - place.start) for place in group)
        read_to, high = self._window(text, group[0].start, group[-1].end, _CONTEXT, growth)
        masked: Subwords = ()
        answers: _Answers = {}
        for place in group:
            start, width = len(masked) + place.start - read_to, _masks(place)
            masked, read_to = masked + text[read_to : place.start] + self._mask * width, place.end
            for number, word in place.options.items():
                for at, subword in enumerate(word):
                    branch = Branch(start, start + width, word[:at] + self._mask * (len(word) - at), at)
                    answers.setdefault(start if (at, len(word)) == (0, width) else branch, []).append((subword, number))
        questions.ask(masked + text[read_to:high], answers)


def _masks(place: _Place) -> int:
    return len(next(iter(place.options.values())))
