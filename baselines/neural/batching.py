"""Batches of rows of similar length."""

from collections.abc import Iterable, Iterator, Sequence

import torch


def length_batches(
    rows: Sequence[Sequence[int]], tokens: int, pad: int, only: Iterable[int] | None = None
) -> Iterator[tuple[list[int], torch.Tensor, torch.Tensor]]:
    """The numbers of a batch's rows, the rows padded on the right, and their lengths."""
    waiting = sorted(map(int, range(len(rows)) if only is None else only), key=lambda row: -len(rows[row]))
    start = 0
    while start < len(waiting):
        width = len(rows[waiting[start]])
        members = waiting[start : start + max(1, tokens // width)]
        padded = [[*rows[row], *[pad] * (width - len(rows[row]))] for row in members]
        yield members, torch.tensor(padded), torch.tensor([len(rows[row]) for row in members])
        start += len(members)


def attention_mask(ids: torch.Tensor, lengths: torch.Tensor) -> torch.Tensor:
    return (torch.arange(ids.shape[1]) < lengths[:, None]).long()
