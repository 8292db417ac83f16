"""Giving an encoder a masked-LM head, or training on the one it has."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import torch
from torch.nn import functional

from spellbench.data.corpus import Corpus
from spellbench.data.ragged import opens_run, rank_in_group

from ..loading.checkpoints import load
from ..running.batching import unpadded_batches
from ..running.devices import mixed_precision
from ..running.heads import logits_at
from ..settings import EncoderSettings
from .corrective import CorrectiveObjective
from .loop import Trainable

_POOL = 20_000  # sentences that are tokenised and sorted by length together
_HEAD_RATE = 5  # times the learning rate: the head starts from nothing
_NO_WORD = -1


class _Batch(NamedTuple):
    """Sentences of one length."""

    ids: np.ndarray
    words: np.ndarray  # the number of each subword's word in its sentence, or `_NO_WORD`
    typed: np.ndarray  # the ids with some words mistyped, under the objective that has those


class TrainableEncoder(Trainable):
    """Masks words as `mlm` will when it scores: all of a word's subwords, or those after some are revealed."""

    def __init__(self, corpus: Corpus, settings: EncoderSettings, seed: int) -> None:
        with torch.random.fork_rng(devices=[]):
            torch.manual_seed(seed)
            self.network, self.tokenizer, *_ = load(settings, "masked", may_lack_head=True)
        if self.network.device.type == "cpu":  # where the backward pass of fused attention is ten times as slow
            self.network.set_attn_implementation("eager")
        self._settings, self._texts = settings, list(corpus.texts())
        sample = self._texts[:: -(-len(self._texts) // _POOL)]
        subwords = np.concatenate([batch.ids.ravel() for batch in self._batched(sample)])
        corpus_subwords = len(subwords) * len(self._texts) // len(sample)
        self.tokens = min(settings.training_tokens, settings.max_epochs * corpus_subwords)
        self.drops_out = self.tokens > corpus_subwords  # it only slows a training that sees no text twice
        counts = np.bincount(subwords, minlength=self.network.config.vocab_size) + 0.5
        bias = getattr(self.network.get_output_embeddings(), "bias", None)
        if bias is not None and not bias.any():
            # A new head would spend most of a short training on learning which subwords are frequent.
            bias.data.copy_(torch.from_numpy(np.log(counts / counts.sum())))
        self._corrective = None
        if settings.objective == "every-position":
            self._corrective = CorrectiveObjective(self.network, self.tokenizer, corpus, settings.checkpoint, seed)
        body = list(self.network.base_model.parameters())
        head = [weights for weights in self.network.parameters() if not any(weights is other for other in body)]
        groups: list[dict[str, Any]] = [{"params": body}, {"params": head, "lr": _HEAD_RATE * settings.learning_rate}]
        self.optimiser = torch.optim.Adam(groups, settings.learning_rate, betas=(0.9, 0.98), fused=True)

    def _batched(self, texts: Sequence[str], rng: np.random.Generator | None = None) -> list[_Batch]:
        longest = min(self._settings.window, getattr(self.network.config, "max_position_embeddings", 1 << 20) - 2)
        encoded = self.tokenizer(list(texts), truncation=True, max_length=longest, split_special_tokens=True)
        typed = self._corrective.mistyped(texts, encoded, rng) if rng and self._corrective else encoded["input_ids"]
        rows = [
            (ids, [_NO_WORD if word is None else word for word in encoded.word_ids(number)], typed[number])
            for number, ids in enumerate(encoded["input_ids"])
        ]
        rows = [(ids, words, typed) for ids, words, typed in rows if max(words, default=_NO_WORD) != _NO_WORD]
        return [
            _Batch(*np.array([rows[member] for member in members]).transpose(1, 0, 2))
            for members in unpadded_batches([len(ids) for ids, *_ in rows], self._settings.batch_tokens)
        ]

    def batches(self, rng: np.random.Generator) -> Iterator[tuple[Any, int]]:
        while True:
            order = rng.permutation(len(self._texts))
            for start in range(0, len(order), _POOL):
                pool = self._batched([self._texts[at] for at in order[start : start + _POOL]], rng)
                yield from ((pool[at], pool[at].ids.size) for at in rng.permutation(len(pool)))

    def loss(self, batch: _Batch, rng: np.random.Generator) -> torch.Tensor:
        """In proportion to the batch's size, as a rare length makes a small batch."""
        return self._mean_loss(batch, rng, self._corrective) * batch.ids.size / self._settings.batch_tokens

    def _mean_loss(
        self, batch: _Batch, rng: np.random.Generator, corrective: CorrectiveObjective | None = None
    ) -> torch.Tensor:
        is_hidden, is_target, is_whole = self._hidden_subwords(batch.words, rng)
        masked = np.where(is_hidden, self.tokenizer.mask_token_id, batch.ids)
        with mixed_precision(self.network.device, self._settings.precision):
            if corrective is not None:
                return corrective.loss(batch.ids, batch.typed, masked, is_target, is_whole & ~is_hidden)
            rows, places = map(torch.from_numpy, np.nonzero(is_target))
            logits = logits_at(self.network, rows, places, input_ids=torch.from_numpy(masked))
        return functional.cross_entropy(logits, torch.from_numpy(batch.ids[is_target]).to(logits.device))

    def _hidden_subwords(
        self, words: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Which subwords are masked, which of those is the first of its word, and which are whole words."""
        is_word = words != _NO_WORD
        word = np.cumsum(opens_run(np.column_stack([np.nonzero(is_word)[0], words[is_word]]))) - 1
        sizes, place = np.bincount(word), rank_in_group(word)
        draws = rng.random(len(sizes))
        is_chosen = draws <= max(self._settings.mask_share, draws.min())
        first_hidden = np.where(is_chosen, rng.integers(sizes), sizes)[word]
        marks = np.zeros((3, *words.shape), bool)
        marks[:, is_word] = place >= first_hidden, place == first_hidden, sizes[word] == 1
        return marks[0], marks[1], marks[2]

    def validation_loss(self, corpus: Corpus) -> float:
        """Of the masked words alone, under either objective."""
        rng = np.random.default_rng(0)  # the same masks every time
        batches = self._batched(list(corpus.texts()))
        losses = [self._mean_loss(batch, rng).item() for batch in batches]
        return float(np.average(losses, weights=[batch.ids.size for batch in batches]))
