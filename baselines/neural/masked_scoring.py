"""Candidates under any transformers masked LM."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate
from typing import Any

import numpy as np
import torch

from spellbench.data.lexicon import Lexicon
from spellbench.text.sentences import Sentence
from spellbench.text.tokens import Token

from ..correction.candidates import ContextScorer, Slots
from .batching import length_batches

_ANCHOR = "a"  # stands before a chunk, so that it gets the pieces that it has inside a sentence
_LONGEST_AFFIX = 40  # characters of a chunk beside the word
_IMPOSSIBLE = -1e3
Pieces = tuple[int, ...]


class MaskedScorer(ContextScorer):
    """A word's pieces are masked, then revealed from the left: the sum of their logs is its probability.

    Masking one piece while the others show would make long rare words look certain (Kauf and Ivanova).
    Text is encoded in chunks between spaces, which gives the pieces of the whole with all usual tokenizers.
    """

    def __init__(self, network: Any, tokenizer: Any, lexicon: Lexicon, window: int, batch_tokens: int) -> None:
        self._network, self._tokenizer, self._lexicon, self._batch_tokens = (network, tokenizer, lexicon, batch_tokens)
        self._encode = lru_cache(maxsize=1 << 17)(self._encode_chunk)
        framed = tokenizer(_ANCHOR, return_special_tokens_mask=True)
        special = framed["special_tokens_mask"]
        first, last = special.index(0), len(special) - special[::-1].index(0)
        self._opening, self._closing = tuple(framed["input_ids"][:first]), tuple(framed["input_ids"][last:])
        self._anchor_length = last - first
        # RoBERTa and its kin spend two positions on padding.
        positions = getattr(network.config, "max_position_embeddings", window + 2) - 2
        self._room = min(window, positions, tokenizer.model_max_length) - len(special) + self._anchor_length

    def gains(self, slots: Slots) -> np.ndarray:
        # Words of as many pieces, with the same revealed so far, put the same question to the network.
        questions: dict[tuple[Pieces, int], list[tuple[int, int]]] = {}
        totals = np.zeros(len(slots.words) + len(slots))  # the candidates, then the typed words
        for number, left, word, right in self._readings(slots):
            is_candidate = number < len(slots.words)
            if not 0 < len(word) <= self._room or (is_candidate and self._tokenizer.unk_token_id in word):
                totals[number] = _IMPOSSIBLE
                continue
            left, right = _window(left, right, self._room - len(word))
            for known in range(len(word)):
                hidden = (self._tokenizer.mask_token_id,) * (len(word) - known)
                row = self._opening + left + word[:known] + hidden + right + self._closing
                questions.setdefault((row, len(self._opening) + len(left) + known), []).append((number, word[known]))
            if len(questions) >= 4096:
                self._answer(questions, totals)
        self._answer(questions, totals)
        changed, typed = totals[: len(slots.words)], totals[len(slots.words) :][slots.slot_of_candidate]
        return np.where((changed == _IMPOSSIBLE) | (typed == _IMPOSSIBLE), _IMPOSSIBLE, changed - typed)

    def _readings(self, slots: Slots) -> Iterator[tuple[int, Pieces, Pieces, Pieces]]:
        """For each word to score: its place in the totals, and the pieces before it, of it and after it."""
        render = self._lexicon.language.render
        encoded = lru_cache(maxsize=1)(lambda row: self._encode_sentence(slots.sentences[row]))
        for slot, (row, position) in enumerate(zip(slots.sentence.tolist(), slots.position.tolist(), strict=True)):
            token = slots.sentences[row].tokens[position]
            chunks, pieces, starts = encoded(row)
            at = bisect_right(chunks, token.start, key=lambda chunk: chunk.start()) - 1
            left = pieces[max(0, starts[at] - self._room) : starts[at]]
            right = pieces[starts[at + 1] : starts[at + 1] + self._room]
            own = slots.candidates(slot)
            words = [render(word, token.text) for word in self._lexicon.spell(slots.words[own])]
            for number, word in [*enumerate(words, own.start), (len(slots.words) + slot, token.text)]:
                before, inside, after = self._split_chunk(chunks[at], token, word, is_first=at == 0)
                yield number, left + before, inside, after + right

    def _encode_sentence(self, sentence: Sentence) -> tuple[list[re.Match[str]], Pieces, list[int]]:
        chunks = list(re.finditer(r"\S+", sentence.text))
        encoded = [self._encode(chunk[0], at == 0)[0] for at, chunk in enumerate(chunks)]
        pieces = tuple(piece for ids in encoded for piece in ids)
        return chunks, pieces, [0, *accumulate(map(len, encoded))]

    def _encode_chunk(self, chunk: str, is_first: bool) -> tuple[Pieces, list[tuple[int, int]]]:
        lead, skipped = ("", 0) if is_first else (f"{_ANCHOR} ", self._anchor_length)
        # A "[MASK]" in the user's text is text.
        encoded = self._tokenizer(
            lead + chunk, add_special_tokens=False, return_offsets_mapping=True, split_special_tokens=True
        )
        spans = [(start - len(lead), end - len(lead)) for start, end in encoded["offset_mapping"][skipped:]]
        return tuple(encoded["input_ids"][skipped:]), spans

    def _split_chunk(self, chunk: re.Match[str], token: Token, word: str, is_first: bool) -> tuple[Pieces, ...]:
        before = chunk.string[max(chunk.start(), token.start - _LONGEST_AFFIX) : token.start]
        after = chunk.string[token.end : min(chunk.end(), token.end + _LONGEST_AFFIX)]
        pieces, spans = self._encode(before + word + after, is_first)
        # A piece that only marks the space belongs to the word, unless punctuation comes between.
        first = sum(end <= len(before) for _, end in spans) if before else 0
        last = sum(start < len(before) + len(word) for start, _ in spans)
        return pieces[:first], pieces[first:last], pieces[last:]

    @torch.inference_mode()
    def _answer(self, questions: dict[tuple[Pieces, int], list[tuple[int, int]]], totals: np.ndarray) -> None:
        asked = list(questions)
        pad = self._tokenizer.pad_token_id or 0
        for members, ids, lengths in length_batches([row for row, _ in asked], self._batch_tokens, pad):
            log_probs = self._log_probs(ids, lengths, torch.tensor([asked[member][1] for member in members]))
            wanted = [(at, *answer) for at, member in enumerate(members) for answer in questions[asked[member]]]
            rows, numbers, pieces = np.array(wanted).T
            np.add.at(totals, numbers, log_probs[rows, pieces])
        questions.clear()

    def _log_probs(self, ids: torch.Tensor, lengths: torch.Tensor, places: torch.Tensor) -> np.ndarray:
        network, device = self._network, self._network.device
        rows, places = torch.arange(len(ids), device=device), places.to(device)

        def keep_masked_places(_module: Any, _inputs: Any, output: Any) -> None:
            """The head is as wide as the vocabulary: running it on the other places would be waste."""
            if hasattr(output, "last_hidden_state") and output.last_hidden_state.shape[:2] == ids.shape:
                output.last_hidden_state = output.last_hidden_state[rows, places, None]

        attended = (torch.arange(ids.shape[1]) < lengths[:, None]).long()
        with network.base_model.register_forward_hook(keep_masked_places):
            logits = network(input_ids=ids.to(device), attention_mask=attended.to(device)).logits
        logits = logits[:, 0] if logits.shape[1] == 1 else logits[rows, places]
        return logits.float().log_softmax(dim=-1).cpu().numpy()


def _window(left: Pieces, right: Pieces, room: int) -> tuple[Pieces, Pieces]:
    """The pieces nearest the word: half the room for each side, and what one side leaves for the other."""
    from_left = min(len(left), max(room // 2, room - len(right)))
    return left[len(left) - from_left :], right[: room - from_left]
