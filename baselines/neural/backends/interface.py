"""The interface between a masked LM's scorers and what runs its network, and the back end in torch."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext, suppress
from typing import Any

import numpy as np
import torch

from ..running.batching import unpadded_batches
from ..running.heads import OutputLayer, logits_at, without_decoder
from ..running.rows import Layout, Row

HIDDEN = -1e4  # added to the attention that is not allowed; it is finite in every precision
_PADDED_TO = 8  # subwords: rows with branches are batched with those of about their size


class Backend:
    """A back end overrides `vectors`. `output` turns them into scores."""

    name: str  # as a result records it
    output: OutputLayer
    positions: int  # the most subwords of a text

    def vectors(self, rows: Iterable[Row]) -> torch.Tensor:
        """What the head's last layer gets, for all that the rows ask, in their order."""
        raise NotImplementedError


class TorchBackend(Backend):
    def __init__(self, network: Any, batch_tokens: int = 2048, name: str = "torch") -> None:
        self.network, self._batch_tokens, self.name = network, batch_tokens, name
        self.output = OutputLayer.of(network)
        # RoBERTa and its kin spend two positions on padding.
        self.positions = getattr(network.config, "max_position_embeddings", 1 << 20) - 2
        self.first_position = self._first_position()

    @property
    def reads_branches(self) -> bool:
        return self.first_position is not None

    @torch.inference_mode()
    def vectors(self, rows: Iterable[Row]) -> torch.Tensor:
        return self._in_batches(rows)

    def vectors_to_train(self, rows: Sequence[Row], width: int) -> torch.Tensor:
        """With their gradients, and in one batch of at least this width if the network allows it."""
        if self.first_position is None:
            return self._in_batches(rows)
        return self._of_layouts([row.laid_out() for row in rows], self.first_position, width)

    def _in_batches(self, rows: Iterable[Row]) -> torch.Tensor:
        read = [part for row in rows for part in ([row] if self.reads_branches else row.unbranched())]
        found: dict[int, torch.Tensor] = {}
        for members in self._batches(read):
            batch = [read[at] for at in members]
            if batch[0].branches:
                vectors = self._of_layouts([row.laid_out() for row in batch], self.first_position or 0)
            else:
                vectors = self._of_texts(batch)
            found.update(
                zip(members, vectors.split([len(row.asked) + len(row.branches) for row in batch]), strict=True)
            )
        return torch.cat([found[at] for at in range(len(read))])

    def _batches(self, rows: Sequence[Row]) -> Iterator[list[int]]:
        for are_branched, step in ((False, 1), (True, _PADDED_TO)):
            alike = [at for at, row in enumerate(rows) if bool(row.branches) == are_branched]
            for batch in unpadded_batches([rows[at].size + -rows[at].size % step for at in alike], self._batch_tokens):
                yield [alike[at] for at in batch]

    def _of_texts(self, rows: Sequence[Row]) -> torch.Tensor:
        ids = torch.tensor([row.subwords for row in rows])
        return self._run([row.asked for row in rows], input_ids=ids, attention_mask=torch.ones_like(ids))

    def _of_layouts(self, layouts: Sequence[Layout], first_position: int, width: int = 0) -> torch.Tensor:
        width = max(width, *(len(layout.subwords) for layout in layouts))
        ids, positions = np.zeros((2, len(layouts), width), np.int64)
        visible = np.tile(np.eye(width, dtype=bool), (len(layouts), 1, 1, 1))
        for at, layout in enumerate(layouts):
            size = len(layout.subwords)
            ids[at, :size], positions[at, :size], visible[at, 0, :size, :size] = (
                layout.subwords,
                layout.positions,
                layout.visible,
            )
        device = self.network.device
        mask = torch.where(torch.from_numpy(visible), 0.0, HIDDEN).to(device, self.network.dtype)
        inputs = layout_inputs(self.network, torch.from_numpy(positions + first_position).to(device), mask)
        return self._run([layout.asked.tolist() for layout in layouts], input_ids=torch.from_numpy(ids), **inputs)

    def _run(self, asked: Sequence[Sequence[int]], **inputs: Any) -> torch.Tensor:
        rows, places = torch.tensor([(row, place) for row, places in enumerate(asked) for place in places]).T
        with without_decoder(self.network) if self.output.is_linear else nullcontext():
            return logits_at(self.network, rows, places, **inputs)

    @torch.inference_mode()
    def _first_position(self) -> int | None:
        """The position id of a text's first subword, if the network goes by position ids and a mask alone.

        It does so if a text reads the same when it is shuffled with its positions, beside a subword that nothing sees.
        Convolutions, Fourier mixing, recurrence and distances that are taken from the row all fail this.
        """
        text, order = np.arange(5, 13), np.array([3, 7, 0, 5, 5, 2, 6, 1, 4])
        plain, reordered = self._of_texts([Row(tuple(text), [2]), Row(tuple(text[[7, 4, 2, 6, 1, 0, 3, 5]]), [2])])
        visible = np.ones((len(order), len(order)), bool)
        visible[:, 4] = False
        shuffled = Layout(np.where(visible[0], text[order], 13), order, visible, np.array([5]))
        errors = {}
        for first in {0, (getattr(self.network.config, "pad_token_id", None) or 0) + 1}:
            with suppress(RuntimeError, ValueError, TypeError, IndexError):
                errors[first] = float((self._of_layouts([shuffled], first)[0] - plain).norm())
        tolerance = 1e-3 if self.network.dtype == torch.float32 else 0.2
        best = min(errors, key=errors.__getitem__, default=None)
        return best if best is not None and errors[best] < tolerance * float((reordered - plain).norm()) else None


def layout_inputs(network: Any, positions: torch.Tensor, mask: torch.Tensor) -> dict[str, Any]:
    """A mask of our own replaces the network's, so it must also keep local layers (ModernBERT's) local."""
    if "sliding_attention" not in (getattr(network.config, "layer_types", None) or ()):
        return {"position_ids": positions, "attention_mask": mask}
    is_far = (positions[:, None, :, None] - positions[:, None, None, :]).abs() > network.config.sliding_window
    masks = {"full_attention": mask, "sliding_attention": mask.masked_fill(is_far, HIDDEN)}
    return {"position_ids": positions, "attention_mask": masks}
