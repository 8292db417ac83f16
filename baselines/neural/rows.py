"""What a masked LM reads at once: a text, and branches that each put something else in one place of it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .pieces import Pieces


class Branch(NamedTuple):
    """These pieces stand for the text's from `start` to `end`.

    They see each other and the rest of the text, and nothing else sees them. So many branches share one reading of
    the text, at the price that its states were computed with its own pieces in their place.
    """

    start: int
    end: int
    pieces: Pieces
    asked: int  # the one of them whose vector is wanted


class Row(NamedTuple):
    """A network gives a vector for each of `asked`, and then one for each branch."""

    pieces: Pieces
    asked: Sequence[int] = ()
    branches: Sequence[Branch] = ()

    @property
    def size(self) -> int:
        return len(self.pieces) + sum(len(branch.pieces) for branch in self.branches)

    def laid_out(self) -> "Layout":
        pieces, positions, asked = list(self.pieces), list(range(len(self.pieces))), list(self.asked)
        visible = np.zeros((self.size, self.size), bool)
        visible[:, : len(pieces)] = True
        for branch in self.branches:
            own = slice(len(pieces), len(pieces) + len(branch.pieces))
            visible[own, branch.start : branch.end], visible[own, own] = False, True
            asked.append(own.start + branch.asked)
            pieces += branch.pieces
            positions += range(branch.start, branch.start + len(branch.pieces))
        last = len(self.pieces) - 1  # a long branch must not pass the network's last position
        return Layout(np.array(pieces), np.minimum(positions, last), visible, np.array(asked, np.int64))

    def unbranched(self) -> list["Row"]:
        """The same questions with a row for each branch, which any network can read."""
        rows = [Row(self.pieces, self.asked)] if self.asked else []
        for start, end, pieces, asked in self.branches:
            rows.append(Row(self.pieces[:start] + pieces + self.pieces[end:], [start + asked]))
        return rows


class Layout(NamedTuple):
    """A row as a network's inputs."""

    pieces: np.ndarray
    positions: np.ndarray
    visible: np.ndarray  # whether the piece of each row may attend to that of each column
    asked: np.ndarray
