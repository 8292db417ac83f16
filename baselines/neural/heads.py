"""Running a language model's head only where it is needed: it is as wide as the vocabulary."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import torch
from torch.nn import functional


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
def only_pieces(network: Any, pieces: torch.Tensor) -> Iterator[None]:
    """Within this, the head gives logits for these pieces alone."""
    decoder = network.get_output_embeddings()
    weight, bias = decoder.weight[pieces], None if decoder.bias is None else decoder.bias[pieces]
    decoder.forward = lambda states: functional.linear(states, weight, bias)
    try:
        yield
    finally:
        del decoder.forward


@contextmanager
def without_decoder(network: Any) -> Iterator[None]:
    """Within this, the head gives the vectors that its last layer would turn into logits."""
    decoder = network.get_output_embeddings()
    decoder.forward = lambda states: states
    try:
        yield
    finally:
        del decoder.forward
