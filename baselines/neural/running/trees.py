"""Several continuations of one text as a single row for a causal LM, and whether a model reads that exactly."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import torch

from .heads import logits_at
from .subwords import Subwords

_WINDOW_KEYS = ("sliding_window", "attention_chunk_size", "attention_window_size")


class Tree:
    def __init__(self) -> None:
        self.subwords: list[int] = []
        self.paths: list[list[int]] = []  # the nodes from the root to each node
        self.wanted: list[tuple[int, int, int]] = []  # a node, the subword after it, and whose total that adds to
        self._nodes: dict[tuple[int, int], int] = {}

    def add(self, row: Subwords, scored_from: int, number: int) -> None:
        node = -1
        for place, subword in enumerate(row[:-1]):  # nothing is asked of the last subword's own output
            if (node, subword) not in self._nodes:
                self._nodes[node, subword] = len(self.subwords)
                self.paths.append([*(self.paths[node] if node >= 0 else []), len(self.subwords)])
                self.subwords.append(subword)
            node = self._nodes[node, subword]
            if place + 1 >= scored_from:
                self.wanted.append((node, row[place + 1], number))


def tree_inputs(trees: Sequence[Tree], width: int, dtype: torch.dtype) -> dict[str, torch.Tensor]:
    """A node attends to its ancestors alone, and has its depth as its position."""
    visible = np.tile(np.eye(width, dtype=bool), (len(trees), 1, 1, 1))
    positions = np.zeros((len(trees), width), dtype=np.int64)
    for row, tree in enumerate(trees):
        for node, path in enumerate(tree.paths):
            visible[row, 0, node, path] = True
            positions[row, node] = len(path) - 1
    mask = torch.zeros(visible.shape, dtype=dtype).masked_fill(torch.from_numpy(~visible), torch.finfo(dtype).min)
    return {"attention_mask": mask, "position_ids": torch.from_numpy(positions)}


def attention_reach(network: Any) -> float:
    """How far back every layer looks. A tree's mask replaces the model's own, so it is exact only within this."""
    config = network.config.get_text_config()
    if not getattr(config, "use_sliding_window", True):
        return np.inf
    return min((getattr(config, key, None) or np.inf) for key in _WINDOW_KEYS)


@torch.inference_mode()
def reads_trees(network: Any) -> bool:
    """Not a recurrent model, nor one that takes distances from the row (ALiBi).

    No tolerance could tell rounding from a fault in every precision. So rows of one shape are compared bit for bit:
    a branch must not feel its sibling, and must feel its ancestors and its positions.
    """
    if hasattr(network, "reads_trees"):
        return bool(network.reads_trees)
    if "local" in getattr(network.config, "attention_layers", ()):  # GPT-Neo's window counts places in the row
        return False

    def last_logits(root: int = 5, sibling: int = 6, shift: int = 0) -> torch.Tensor:
        tree = Tree()
        for middle in (sibling, 9):
            tree.add((root, 8, middle, 8, 0), 0, 0)
        inputs = tree_inputs([tree], len(tree.subwords), network.dtype)
        inputs["position_ids"][0, -2:] += shift
        place = torch.tensor([0]), torch.tensor([len(tree.subwords) - 1])
        return logits_at(network, *place, input_ids=torch.tensor([tree.subwords]), use_cache=False, **inputs)

    try:
        plain, others = last_logits(), [last_logits(sibling=7), last_logits(root=7), last_logits(shift=3)]
    except (RuntimeError, ValueError, TypeError, IndexError):
        return False
    return [torch.equal(plain, other) for other in others] == [True, False, False]
