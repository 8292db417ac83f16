"""Running a language model's head only where it is needed: it is as wide as the vocabulary."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Self

import numpy as np
import torch
from torch.nn import functional

_MOST_LOGITS = 1 << 24  # that are held at once
_PAIRS = 2048  # of a vector and a subword, that are multiplied at once


def logits_at(network: Any, rows: torch.Tensor, places: torch.Tensor, **inputs: Any) -> torch.Tensor:
    """One row of logits for each (row, place) of the batch."""
    inputs = {name: value.to(network.device) if torch.is_tensor(value) else value for name, value in inputs.items()}
    rows, places = rows.to(network.device), places.to(network.device)
    narrowed = False

    def keep_places(_module: Any, _inputs: Any, output: Any) -> None:
        nonlocal narrowed
        states = getattr(output, "last_hidden_state", None)
        if states is not None and states.shape[:2] == inputs["input_ids"].shape:
            output.last_hidden_state, narrowed = states[None, rows, places], True

    with network.base_model.register_forward_hook(keep_places):
        logits = network(**inputs).logits
    return (logits[0] if narrowed else logits[rows, places]).float()


@contextmanager
def without_decoder(network: Any) -> Iterator[None]:
    """Within this, the head gives the vectors that its last layer would turn into logits."""
    decoder = network.get_output_embeddings()
    decoder.forward = lambda states: states
    try:
        yield
    finally:
        del decoder.forward


class OutputLayer:
    """From a head's vectors to the scores of subwords. Without a linear `decoder`, the vectors are the logits.

    `rows` and `subwords` are pairs: the number of a vector, and a subword that is wanted of it.
    """

    def __init__(self, decoder: torch.nn.Linear | None) -> None:
        self.is_linear = decoder is not None
        if decoder is not None:
            self._weight = decoder.weight.detach()
            self._bias = self._weight.new_zeros(len(self._weight)) if decoder.bias is None else decoder.bias.detach()
            self._rivals = self._weight, self._bias

    @classmethod
    @torch.inference_mode()
    def of(cls, network: Any) -> Self:
        """Not every head ends in a plain linear layer, and some add to what it gives."""
        decoder, seen = network.get_output_embeddings(), []
        if not isinstance(decoder, torch.nn.Linear):
            return cls(None)
        ids, place = torch.tensor([[5, 6, 7]]), torch.tensor([0])
        try:
            with without_decoder(network), decoder.register_forward_hook(lambda *call: seen.append(call[-1].clone())):
                given = logits_at(network, place, place, input_ids=ids, attention_mask=torch.ones_like(ids))
        except RuntimeError:
            return cls(None)
        return cls(decoder if len(seen) == 1 and torch.equal(seen[0][0, :1].float(), given) else None)

    def normalise_over(self, subwords: np.ndarray | None) -> None:
        """From here on, `log_probs` takes all other subwords to have no probability."""
        if subwords is not None and self.is_linear:
            self._rivals = self._weight[subwords], self._bias[subwords]

    def logits(self, vectors: torch.Tensor, rows: np.ndarray, subwords: np.ndarray) -> np.ndarray:
        if not self.is_linear:
            return vectors[rows, subwords].cpu().numpy()
        parts = (slice(start, start + _PAIRS) for start in range(0, len(rows), _PAIRS))
        products = [torch.linalg.vecdot(vectors[rows[part]], self._weight[subwords[part]].float()) for part in parts]
        return (torch.cat(products) + self._bias[subwords]).cpu().numpy()

    def log_probs(
        self, vectors: torch.Tensor, rows: np.ndarray, subwords: np.ndarray, normalised: np.ndarray | None = None
    ) -> np.ndarray:
        """The softmax's denominator is most of the work, so only the vectors that are `normalised` get it."""
        numbers = np.arange(len(vectors)) if normalised is None else np.flatnonzero(normalised)
        totals = np.zeros(len(vectors))
        if len(numbers):
            layer = self._rivals if self.is_linear else None
            totals[numbers] = np.concatenate([b.logsumexp(1).cpu() for b in self._blocks(vectors[numbers], layer)])
        return np.asarray(self.logits(vectors, rows, subwords) - totals[rows])

    def likeliest(self, vectors: torch.Tensor, count: int, among: np.ndarray | slice) -> np.ndarray:
        """For each vector its best subwords, as indices into `among`."""
        if self.is_linear:
            blocks = self._blocks(vectors, (self._weight[among], self._bias[among]))
        else:
            blocks = self._blocks(vectors[:, among], None)
        return np.concatenate([block.topk(min(count, block.shape[1])).indices.cpu() for block in blocks])

    @staticmethod
    def _blocks(vectors: torch.Tensor, layer: tuple[torch.Tensor, torch.Tensor] | None) -> Iterator[torch.Tensor]:
        for block in vectors.split(max(1, _MOST_LOGITS // (len(layer[0]) if layer else vectors.shape[1]))):
            yield functional.linear(block.to(layer[0].dtype), *layer).float() if layer else block
