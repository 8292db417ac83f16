"""Batches of rows of similar or of equal length."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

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


def unpadded_batches(lengths: Sequence[int], tokens: int) -> Iterator[list[int]]:
    """The numbers of rows of one length. Some encoders (ConvBERT, FNet) see padding whatever their mask says."""
    for length, alike in groupby(sorted(range(len(lengths)), key=lengths.__getitem__), lengths.__getitem__):
        members = list(alike)
        batches = min(len(members), -(-len(members) * length // tokens))
        yield from (members[first::batches] for first in range(batches))


def attention_mask(ids: torch.Tensor, lengths: torch.Tensor) -> torch.Tensor:
    return (torch.arange(ids.shape[1]) < lengths[:, None]).long()
