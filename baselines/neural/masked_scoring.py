"""Options under any transformers masked LM."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from itertools import accumulate
from typing import Any

import numpy as np
import torch

from ..shared.channel.text_scoring import IMPOSSIBLE, Gap, Glance, TextScorer
from .batching import unpadded_batches
from .heads import logits_at, only_pieces
from .pieces import FURTHER_PIECE_COST, PieceEncoder, Pieces, Reading, joined

_Question = tuple[Pieces, int]  # a row of pieces, and the masked place that is asked about
_Answers = dict[_Question, list[tuple[int, int]]]  # whose total each wanted piece adds to
_MOST_QUESTIONS = 8192


class MaskedScorer(TextScorer):
    """A word's pieces are masked, then revealed from the left: the sum of their logs is its probability.

    Masking one piece while the others show would make long rare words look certain (Kauf and Ivanova).
    With `whole_sentence`, every word of the window is scored so, not only the one in the gap.
    With `unmasked`, the typed word stays in sight where all options are one piece, so one pass serves a sentence.
    That suits only a network that was trained to correct what it sees.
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
        self._network, self._tokenizer = network, tokenizer
        self._batch_tokens, self._whole_sentence = batch_tokens, whole_sentence
        self.encoder = PieceEncoder(tokenizer)
        # RoBERTa and its kin spend two positions on padding.
        positions = getattr(network.config, "max_position_embeddings", window + 2) - 2
        frame = len(self.encoder.opening) + len(self.encoder.closing)
        self._room = min(window, positions, tokenizer.model_max_length) - frame
        self._can_narrow = self._narrowing_is_exact()

    def log_scores(self, gaps: Sequence[Gap]) -> list[np.ndarray]:
        ends = list(accumulate(len(gap.options) for gap in gaps))
        totals = np.zeros(ends[-1] if gaps else 0)
        # Options of as many pieces, with the same revealed so far, put the same question to the network.
        normalised: _Answers = {}
        relative: _Answers = {}
        for gap, end in zip(gaps, ends, strict=True):
            readings = self.encoder.readings(gap, self._room, self._room)
            # Where one question settles a gap, the softmax's denominator cancels and need not be computed.
            is_simple = self._can_narrow and not self._whole_sentence and len(readings) > 1
            is_simple = is_simple and all(len(r.word) == 1 and r[::2] == readings[0][::2] for r in readings)
            for number, reading in enumerate(readings, end - len(readings)):
                is_typed = number == end - len(readings)
                if not 0 < len(reading.word) <= self._room or (self._is_unknown(reading.word) and not is_typed):
                    totals[number] = IMPOSSIBLE
                    continue
                for question, piece in self._questions(reading, max(len(other.word) for other in readings)):
                    if is_simple and self._unmasked:
                        row, place = question
                        question = row[:place] + readings[0].word + row[place + 1 :], place
                    (relative if is_simple else normalised).setdefault(question, []).append((number, piece))
            if len(normalised) + len(relative) >= _MOST_QUESTIONS or end == len(totals):
                self._answer(normalised, totals, narrow=False)
                self._answer(relative, totals, narrow=True)
        return np.split(totals, ends[:-1]) if gaps else []

    @torch.inference_mode()
    def glances(self, gaps: Sequence[Gap]) -> list[Glance]:
        """One mask for each gap, whatever its options: a word counts by its first piece."""
        found: dict[int, Glance] = {}
        for members, logits in self._ask(list(map(self._one_mask, gaps))):
            for member, of_gap in zip(members, logits.cpu().numpy(), strict=True):
                words = [reading.word for reading in self.encoder.readings(gaps[member], 1, 0)]
                scores = [
                    of_gap[word[0]] - FURTHER_PIECE_COST * (len(word) - 1) if word else IMPOSSIBLE for word in words
                ]
                found[member] = Glance(np.array(scores), 0.0)
        return [found[at] for at in range(len(gaps))]

    def _one_mask(self, gap: Gap) -> _Question:
        [reading] = self.encoder.readings(gap._replace(options=gap.options[:1]), self._room, self._room)
        return next(self._questions(reading._replace(word=(0,)), 1))[0]

    @torch.inference_mode()
    def likeliest(self, gaps: Sequence[Gap], allowed: np.ndarray, count: int) -> np.ndarray:
        """For each gap, the indices into `allowed` of the single pieces that fill it best."""
        asked = list(map(self._one_mask, gaps))
        best = np.empty((len(gaps), min(count, len(allowed))), dtype=np.int64)
        for members, logits in self._ask(asked):
            best[members] = logits[:, allowed].topk(best.shape[1]).indices.cpu().numpy()
        return best

    def _is_unknown(self, word: Pieces) -> bool:
        return self._tokenizer.unk_token_id in word

    def _questions(self, reading: Reading, widest: int) -> Iterator[tuple[_Question, int]]:
        """The window leaves room for the gap's widest option, so that all its options have the same context."""
        left, right = _window(reading.left, reading.right, self._room - min(widest, self._room))
        words = [*left, reading.word, *right]
        row = self.encoder.opening + joined(words) + self.encoder.closing
        starts = list(accumulate(map(len, words), initial=len(self.encoder.opening)))
        for at in [len(left), *(at for at in range(len(words)) if self._whole_sentence and at != len(left))]:
            end = starts[at + 1]
            for place in range(starts[at], end):
                yield (row[:place] + (self._tokenizer.mask_token_id,) * (end - place) + row[end:], place), row[place]

    @torch.inference_mode()
    def _answer(self, answers: _Answers, totals: np.ndarray, narrow: bool) -> None:
        asked = list(answers)
        pieces = np.unique([piece for wanted in answers.values() for _, piece in wanted]) if narrow and asked else None
        for members, logits in self._ask(asked, pieces):
            wanted = [(at, *answer) for at, member in enumerate(members) for answer in answers[asked[member]]]
            rows, numbers, columns = np.array(wanted).T
            if pieces is None:
                values = logits.log_softmax(dim=-1)[rows, columns]
            else:
                values = logits[rows, np.searchsorted(pieces, columns)]
            np.add.at(totals, numbers, values.cpu().numpy())
        answers.clear()

    def _ask(
        self, asked: list[_Question], pieces: np.ndarray | None = None
    ) -> Iterator[tuple[list[int], torch.Tensor]]:
        narrowing = nullcontext() if pieces is None else only_pieces(self._network, torch.from_numpy(pieces))
        by_row: dict[Pieces, list[int]] = {}
        for number, (row, _) in enumerate(asked):
            by_row.setdefault(row, []).append(number)
        rows = list(by_row)
        with narrowing:
            for batch in unpadded_batches(rows, self._batch_tokens):
                ids = torch.tensor([rows[row] for row in batch])
                wanted = [
                    (at, asked[number][1], number) for at, row in enumerate(batch) for number in by_row[rows[row]]
                ]
                row_in_batch, places, members = torch.tensor(wanted).T
                inputs = {"input_ids": ids, "attention_mask": torch.ones_like(ids)}
                yield members.tolist(), logits_at(self._network, row_in_batch, places, **inputs)

    @torch.inference_mode()
    def _narrowing_is_exact(self) -> bool:
        """Not every head ends in a plain linear layer."""
        if not isinstance(self._network.get_output_embeddings(), torch.nn.Linear):
            return False
        probe = [
            ((*self.encoder.opening, self._tokenizer.mask_token_id, *self.encoder.closing), len(self.encoder.opening))
        ]
        [(_, full)] = self._ask(probe)
        try:
            [(_, narrow)] = self._ask(probe, np.array([1, 3]))
        except RuntimeError:
            return False
        return narrow.shape[1] == 2 and torch.allclose(narrow, full[:, [1, 3]], rtol=1e-2, atol=1e-2)


def _window(left: list[Pieces], right: list[Pieces], room: int) -> tuple[list[Pieces], list[Pieces]]:
    """The words nearest the gap: half the room for each side, and what one side leaves for the other."""

    def fitting(words: list[Pieces], pieces: int) -> list[Pieces]:
        return words[: sum(total <= pieces for total in accumulate(map(len, words)))]

    if sum(map(len, left)) + sum(map(len, right)) <= room:
        return left, right
    kept = fitting(left[::-1], max(room // 2, room - sum(map(len, right))))[::-1]
    return kept, fitting(right, room - sum(map(len, kept)))
