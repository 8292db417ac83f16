"""Giving an encoder a masked-LM head, or training on the one it has."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np
import torch
from torch.nn import functional

from spellbench.data.corpus import Corpus

from .batching import attention_mask, length_batches
from .checkpoints import load
from .heads import logits_at
from .loop import Trainable
from .settings import EncoderSettings, Pretrained

_POOL = 2000  # sentences that are sorted by length together
_HEAD_RATE = 5  # times the learning rate: the head starts from nothing
_Row = tuple[list[int], list[int | None]]  # pieces, and the word of each
_Batch = tuple[torch.Tensor, torch.Tensor, list[list[int | None]]]


class TrainableEncoder(Trainable):
    """Masks words as `mlm` will when it scores: all of a word's pieces, or those after some are revealed."""

    def __init__(self, corpus: Corpus, source: Pretrained, settings: EncoderSettings, seed: int) -> None:
        with torch.random.fork_rng(devices=[]):
            torch.manual_seed(seed)
            self.network, self.tokenizer, *_ = load(source, "masked", may_lack_head=True)
        self._source, self._settings = source, settings
        self._rows = self._encode(corpus)
        pieces = np.concatenate([ids for ids, _ in self._rows])
        self.tokens = min(settings.training_tokens, settings.max_epochs * len(pieces))
        bias = getattr(self.network.get_output_embeddings(), "bias", None)
        if bias is not None and not bias.any():
            # A new head would spend most of a short training on learning which pieces are frequent.
            counts = np.bincount(pieces, minlength=len(bias)) + 0.5
            bias.data.copy_(torch.from_numpy(np.log(counts / counts.sum())))
        body = list(self.network.base_model.parameters())
        head = [weights for weights in self.network.parameters() if not any(weights is other for other in body)]
        groups: list[dict[str, Any]] = [{"params": body}, {"params": head, "lr": _HEAD_RATE * settings.learning_rate}]
        self.optimiser = torch.optim.Adam(groups, settings.learning_rate, betas=(0.9, 0.98), fused=True)

    def _encode(self, corpus: Corpus) -> list[_Row]:
        longest = min(self._source.window, getattr(self.network.config, "max_position_embeddings", 1 << 20) - 2)
        encoded = self.tokenizer(list(corpus.texts()), truncation=True, max_length=longest, split_special_tokens=True)
        rows = [(ids, encoded.word_ids(number)) for number, ids in enumerate(encoded["input_ids"])]
        return [row for row in rows if any(word is not None for word in row[1])]

    def _batched(self, rows: list[_Row]) -> list[_Batch]:
        batches = length_batches([ids for ids, _ in rows], self._source.batch_tokens, self.tokenizer.pad_token_id or 0)
        return [(ids, lengths, [rows[member][1] for member in members]) for members, ids, lengths in batches]

    def batches(self, rng: np.random.Generator) -> Iterator[tuple[Any, int]]:
        while True:
            order = rng.permutation(len(self._rows))
            for start in range(0, len(order), _POOL):
                pool = self._batched([self._rows[at] for at in order[start : start + _POOL]])
                yield from ((pool[at], int(pool[at][1].sum())) for at in rng.permutation(len(pool)))

    def loss(self, batch: _Batch, rng: np.random.Generator) -> torch.Tensor:
        ids, lengths, words = batch
        masked, targets = ids.clone(), []
        for row, word_of_piece in enumerate(words):
            spans = [
                list(run)
                for word, run in groupby(range(len(word_of_piece)), word_of_piece.__getitem__)
                if word is not None
            ]
            for at in rng.choice(len(spans), max(1, round(self._settings.mask_share * len(spans))), replace=False):
                hidden = spans[at][rng.integers(len(spans[at])) :]
                masked[row, hidden] = self.tokenizer.mask_token_id
                targets.append((row, hidden[0]))
        rows, places = torch.tensor(targets).T
        logits = logits_at(self.network, rows, places, input_ids=masked, attention_mask=attention_mask(ids, lengths))
        return functional.cross_entropy(logits, ids[rows, places].to(logits.device))

    def validation_loss(self, corpus: Corpus) -> float:
        rng = np.random.default_rng(0)  # the same masks every time
        batches = self._batched(self._encode(corpus))
        losses = [self.loss(batch, rng).item() for batch in batches]
        return float(np.average(losses, weights=[int(lengths.sum()) for _, lengths, _ in batches]))
