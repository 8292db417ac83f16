"""An objective that learns from every position: some visible words are mistyped, and all must be told as they were."""

from typing import Any

import numpy as np
import torch
from torch.nn import functional

from spellbench.data.neighbours import NeighbourIndex
from spellbench.exceptions import InputError

from .heads import logits_at, without_decoder
from .pieces import PieceEncoder

_MISTYPED_SHARE = 0.1
_RIVALS = 16  # of each piece: its most frequent neighbours
_WEIGHT = 5.0  # against the masked words' loss, as most visible words are easy


class CorrectiveObjective:
    """The all-tokens objective of Clark et al. (ELECTRA), with spelling neighbours in place of a generator's words."""

    def __init__(self, network: Any, tokenizer: Any, counts: np.ndarray, name: str) -> None:
        self._network, self._decoder = network, network.get_output_embeddings()
        if not isinstance(self._decoder, torch.nn.Linear):
            raise InputError(f"{name}: objective=every-position needs a head that ends in a linear layer")
        encoder = PieceEncoder(tokenizer)
        words = {tokenizer.decode([piece]).strip(): piece for piece in np.argsort(counts, kind="stable").tolist()}
        words = {word: piece for word, piece in words.items() if word.isalpha() and encoder.of_word(word) == (piece,)}
        pieces = np.array(list(words.values()), dtype=np.int64)
        self._rivals = np.full((len(counts), _RIVALS), -1)
        for piece, near in zip(pieces, NeighbourIndex(list(words), 1).search(list(words)), strict=True):
            rivals = pieces[near][np.argsort(-counts[pieces[near]], kind="stable")][:_RIVALS]
            self._rivals[piece, : len(rivals)] = rivals
        self._log_chances = np.append(0.5 * np.log(counts), -np.inf)

    def loss(
        self, ids: np.ndarray, masked: np.ndarray, is_target: np.ndarray, is_whole: np.ndarray, rng: np.random.Generator
    ) -> torch.Tensor:
        """Of the masked words over the whole vocabulary, and of each visible word against its rivals."""
        is_asked = is_whole & (self._rivals[ids, 0] >= 0)
        right = ids[is_asked]
        rivals = self._rivals[right]
        drawn = (self._log_chances[rivals] + rng.gumbel(size=rivals.shape)).argmax(axis=1)
        shown = np.where(rng.random(len(right)) < _MISTYPED_SHARE, rivals[np.arange(len(right)), drawn], right)
        masked[is_asked] = shown
        options = np.column_stack([right, shown, self._rivals[shown]])
        is_spare = (options < 0) | (options == right[:, None])
        is_spare[:, 0] = False

        rows, places = map(torch.from_numpy, np.hstack([np.nonzero(is_target), np.nonzero(is_asked)]))
        with without_decoder(self._network):
            states = logits_at(self._network, rows, places, input_ids=torch.from_numpy(masked))
        of_masked, of_visible = states.split([int(is_target.sum()), len(right)])
        targets, pieces, spare = (
            torch.from_numpy(values).to(states.device) for values in (ids[is_target], options.clip(min=0), is_spare)
        )
        logits = (functional.embedding(pieces, self._decoder.weight) * of_visible[:, None]).sum(dim=-1)
        if self._decoder.bias is not None:
            logits = logits + functional.embedding(pieces, self._decoder.bias[:, None])[..., 0]
        visible_loss = -logits.masked_fill(spare, -1e4).log_softmax(dim=-1)[:, 0].sum() / max(1, len(right))
        return functional.cross_entropy(self._decoder(of_masked).float(), targets) + _WEIGHT * visible_loss
