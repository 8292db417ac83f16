"""What a masked LM reads at once: a text, and branches that each put something else in one place of it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .subwords import Subwords


class Branch(NamedTuple):
    """These subwords stand for the text's from `start` to `end`.

    They see each other and the rest of the text, and nothing else sees them. So many branches share one reading of
    the text, at the price that its states were computed with its own subwords in their place.
    """

    start: int
    end: int
    subwords: Subwords
    asked: int  # the one of them whose vector is wanted


class Row(NamedTuple):
    """A network gives a vector for each of `asked`, and then one for each branch."""

    subwords: Subwords
    asked: Sequence[int] = ()
    branches: Sequence[Branch] = ()

    @property
    def size(self) -> int:
        return len(self.subwords) + sum(len(branch.subwords) for branch in self.branches)

    def laid_out(self) -> "Layout":
        subwords, positions, asked = list(self.subwords), list(range(len(self.subwords))), list(self.asked)
        visible = np.zeros((self.size, self.size), bool)
        visible[:, : len(subwords)] = True
        for branch in self.branches:
            own = slice(len(subwords), len(subwords) + len(branch.subwords))
            visible[own, branch.start : branch.end], visible[own, own] = False, True
            asked.append(own.start + branch.asked)
            subwords += branch.subwords
            positions += range(branch.start, branch.start + len(branch.subwords))
        last = len(self.subwords) - 1  # a long branch must not pass the network's last position
        return Layout(np.array(subwords), np.minimum(positions, last), visible, np.array(asked, np.int64))

    def unbranched(self) -> list["Row"]:
        """The same questions with a row for each branch, which any network can read."""
        rows = [Row(self.subwords, self.asked)] if self.asked else []
        for start, end, subwords, asked in self.branches:
            rows.append(Row(self.subwords[:start] + subwords + self.subwords[end:], [start + asked]))
        return rows


class Layout(NamedTuple):
    """A row as a network's inputs."""

    subwords: np.ndarray
    positions: np.ndarray
    visible: np.ndarray  # whether the subword of each row may attend to that of each column
    asked: np.ndarray
