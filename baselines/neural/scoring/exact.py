"""The exact scores of options under any transformers masked LM, with a pass for each subword of each."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
import torch

from spellbench.scorer import IMPOSSIBLE
from spellbench.text.gaps import Gap

from ...shared.channel.text_scoring import RoughScores, TextScorer
from ..backends.interface import Backend, TorchBackend
from ..running.rows import Row
from ..running.subwords import FURTHER_SUBWORD_COST, Reading, SubwordEncoder, Subwords, joined

_Question = tuple[Subwords, int]  # a row of subwords, and the masked place that is asked about
_Answers = dict[_Question, list[tuple[int, int]]]  # whose total each wanted subword adds to
_MOST_QUESTIONS = 8192
_MOST_LOGITS = 256  # rows at once, for a head whose vectors are as wide as the vocabulary


class MaskedScorer(TextScorer):
    """A word's subwords are masked, then revealed from the left: the sum of their logs is its probability.

    Masking one subword while the others show would make long rare words look certain (Kauf and Ivanova).
    With `whole_sentence`, every word of the window is scored so, not only the one in the gap.
    With `unmasked`, the typed word stays in sight where all options are one subword, so one pass serves a sentence.
    That suits only a network that was trained to correct what it sees.
    `network` is a back end, or a torch module.
    """

    def __init__(
        self,
        network: Any,
        tokenizer: Any,
        window: int = 128,
        batch_tokens: int = 2048,
        whole_sentence: bool = False,
        unmasked: bool = False,
    ) -> None:
        self._unmasked = unmasked
        self._backend = network if isinstance(network, Backend) else TorchBackend(network, batch_tokens)
        self._whole_sentence, self._output = whole_sentence, self._backend.output
        self.encoder = SubwordEncoder(tokenizer)
        self._room = self.encoder.room(min(window, self._backend.positions))

    def log_scores(self, gaps: Sequence[Gap]) -> list[np.ndarray]:
        ends = list(accumulate(len(gap.options) for gap in gaps))
        totals = np.zeros(ends[-1] if gaps else 0)
        # Options of as many subwords, with the same revealed so far, put the same question to the network.
        normalised: _Answers = {}
        relative: _Answers = {}
        for gap, end in zip(gaps, ends, strict=True):
            readings = self.encoder.readings(gap, self._room, self._room)
            # Where one question settles a gap, the softmax's denominator cancels and need not be computed.
            is_simple = not self._whole_sentence and len(readings) > 1
            is_simple = is_simple and all(len(r.word) == 1 and r[::2] == readings[0][::2] for r in readings)
            for number, reading in enumerate(readings, end - len(readings)):
                is_typed = number == end - len(readings)
                if not 0 < len(reading.word) <= self._room or (self.encoder.unknown in reading.word and not is_typed):
                    totals[number] = IMPOSSIBLE
                    continue
                for question, subword in self._questions(reading, max(len(other.word) for other in readings)):
                    if is_simple and self._unmasked:
                        row, place = question
                        question = row[:place] + readings[0].word + row[place + 1 :], place
                    (relative if is_simple else normalised).setdefault(question, []).append((number, subword))
            if len(normalised) + len(relative) >= _MOST_QUESTIONS or end == len(totals):
                self._answer(normalised, totals, is_normalised=True)
                self._answer(relative, totals, is_normalised=False)
        return np.split(totals, ends[:-1]) if gaps else []

    def rough_scores(self, gaps: Sequence[Gap]) -> list[RoughScores]:
        """One mask for each gap, whatever its options: a word counts by its first subword."""
        found: dict[int, RoughScores] = {}
        for members, vectors in self._ask(list(map(self._one_mask, gaps))):
            for row, member in enumerate(members):
                words = [reading.word for reading in self.encoder.readings(gaps[member], 1, 0)]
                firsts, lengths = np.array([(word[0] if word else 0, len(word)) for word in words]).T
                logits = self._output.logits(vectors, np.full(len(words), row), firsts)
                found[member] = RoughScores(
                    np.where(lengths, logits - FURTHER_SUBWORD_COST * (lengths - 1), IMPOSSIBLE), 0.0
                )
        return [found[at] for at in range(len(gaps))]

    def _one_mask(self, gap: Gap) -> _Question:
        [reading] = self.encoder.readings(gap._replace(options=gap.options[:1]), self._room, self._room)
        return next(self._questions(reading._replace(word=(0,)), 1))[0]

    def likeliest(self, gaps: Sequence[Gap], allowed: np.ndarray, count: int) -> np.ndarray:
        """For each gap, the indices into `allowed` of the single subwords that fill it best."""
        best = np.empty((len(gaps), min(count, len(allowed))), dtype=np.int64)
        for members, vectors in self._ask(list(map(self._one_mask, gaps))):
            best[members] = self._output.likeliest(vectors, count, allowed)
        return best

    def _questions(self, reading: Reading, widest: int) -> Iterator[tuple[_Question, int]]:
        """The window leaves room for the gap's widest option, so that all its options have the same context."""
        left, right = _window(reading.left, reading.right, self._room - min(widest, self._room))
        words = [*left, reading.word, *right]
        row = self.encoder.opening + joined(words) + self.encoder.closing
        starts = list(accumulate(map(len, words), initial=len(self.encoder.opening)))
        for at in [len(left), *(at for at in range(len(words)) if self._whole_sentence and at != len(left))]:
            end = starts[at + 1]
            for place in range(starts[at], end):
                yield (row[:place] + (self.encoder.mask,) * (end - place) + row[end:], place), row[place]

    def _answer(self, answers: _Answers, totals: np.ndarray, is_normalised: bool) -> None:
        asked, scores_of = list(answers), self._output.log_probs if is_normalised else self._output.logits
        for members, vectors in self._ask(asked):
            wanted = [(at, *answer) for at, member in enumerate(members) for answer in answers[asked[member]]]
            rows, numbers, subwords = np.array(wanted).T
            np.add.at(totals, numbers, scores_of(vectors, rows, subwords))
        answers.clear()

    def _ask(self, asked: list[_Question]) -> Iterator[tuple[list[int], torch.Tensor]]:
        """The numbers of some of the questions, and their vectors."""
        by_row: dict[Subwords, list[int]] = {}
        for number, (row, _) in enumerate(asked):
            by_row.setdefault(row, []).append(number)
        rows, step = sorted(by_row, key=len), _MOST_QUESTIONS if self._output.is_linear else _MOST_LOGITS
        for start in range(0, len(rows), step):
            some = rows[start : start + step]
            vectors = self._backend.vectors(Row(row, [asked[number][1] for number in by_row[row]]) for row in some)
            yield [number for row in some for number in by_row[row]], vectors


def _window(left: list[Subwords], right: list[Subwords], room: int) -> tuple[list[Subwords], list[Subwords]]:
    """The words nearest the gap: half the room for each side, and what one side leaves for the other."""

    def fitting(words: list[Subwords], subwords: int) -> list[Subwords]:
        return words[: sum(total <= subwords for total in accumulate(map(len, words)))]

    if sum(map(len, left)) + sum(map(len, right)) <= room:
        return left, right
    kept = fitting(left[::-1], max(room // 2, room - sum(map(len, right))))[::-1]
    return kept, fitting(right, room - sum(map(len, kept)))
