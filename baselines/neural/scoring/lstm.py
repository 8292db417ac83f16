"""Candidates under the network of `mlm-local`: one pass for a sentence, and a dot product for each candidate."""

from functools import lru_cache
from typing import Any

import numpy as np
import torch

from spellbench.data.suspects import ContextScorer, Suspects

from ..lstm import END, SPECIAL_TOKENS, START, UNKNOWN, LstmForMaskedLM, word_rows
from ..running.batching import length_batches

_BATCH_TOKENS = 4096
_PAIRS_AT_ONCE = 1024  # few enough for their vectors to stay in the processor's cache


class LstmScorer(ContextScorer):
    def __init__(self, network: LstmForMaskedLM, tokenizer: Any) -> None:
        self._network = network
        ids, config = tokenizer.get_vocab(), network.config
        self._rows_of = lru_cache(maxsize=1 << 17)(lambda word: word_rows(word, ids.get(word, UNKNOWN), config))

    @torch.inference_mode()
    def gains(self, suspects: Suspects) -> np.ndarray:
        # The batch gets a small vocabulary of its own, so words that training never saw get vectors too.
        local = {word: number for number, word in enumerate(SPECIAL_TOKENS)}
        rows = [[START, *(local.setdefault(f, len(local)) for f in s.forms), END] for s in suspects.sentences]
        forms = suspects.lexicon.forms
        words, candidate = np.unique(suspects.words, return_inverse=True)
        candidates = np.array([local.setdefault(forms[word], len(local)) for word in words])[candidate]
        vectors, biases = self._vectors(list(local))
        contexts = self._contexts(rows, vectors, suspects)

        typed = torch.tensor([local[form] for form in suspects.typed])
        unchanged = (contexts * vectors[typed]).sum(dim=-1) + biases[typed]
        changed = _dot_products(contexts, suspects.suspect_of_candidate, vectors, candidates) + biases[candidates]
        return (changed - unchanged[suspects.suspect_of_candidate]).double().numpy()

    def _vectors(self, words: list[str]) -> tuple[torch.Tensor, torch.Tensor]:
        network = self._network
        rows = torch.from_numpy(np.array(list(map(self._rows_of, words))))
        ids = rows[:, 0]
        prior = torch.where(ids == UNKNOWN, network.config.unseen_log_prior, network.log_prior[ids])
        return network.embed(rows), network.word_bias(ids)[:, 0] + prior

    def _contexts(self, rows: list[list[int]], vectors: torch.Tensor, suspects: Suspects) -> torch.Tensor:
        contexts = torch.empty(len(suspects), vectors.shape[1])
        for members, ids, lengths in length_batches(rows, _BATCH_TOKENS, pad=0, only=np.unique(suspects.sentence)):
            place_in_batch = np.full(len(rows), -1)
            place_in_batch[members] = np.arange(len(members))
            in_batch = np.flatnonzero(place_in_batch[suspects.sentence] >= 0)
            found = self._network.contexts(vectors[ids], lengths)
            contexts[in_batch] = found[place_in_batch[suspects.sentence[in_batch]], suspects.position[in_batch]]
        return contexts


def _dot_products(
    left: torch.Tensor, left_rows: np.ndarray, right: torch.Tensor, right_rows: np.ndarray
) -> torch.Tensor:
    parts = zip(*(torch.as_tensor(rows).split(_PAIRS_AT_ONCE) for rows in (left_rows, right_rows)), strict=True)
    return torch.cat([left.index_select(0, a).mul_(right.index_select(0, b)).sum(dim=-1) for a, b in parts])
