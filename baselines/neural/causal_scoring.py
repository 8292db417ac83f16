"""Options under any causal LM. The options of a sentence form a tree, so each shared piece is computed once."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import torch

from ..shared.channel.text_scoring import Gap, TextScorer
from .batching import attention_mask, length_batches
from .heads import logits_at
from .pieces import PieceEncoder, Pieces, joined

_LARGEST_TREE = 384  # attention costs the square of it


class _Tree:
    def __init__(self) -> None:
        self.pieces: list[int] = []
        self.paths: list[list[int]] = []  # the nodes from the root to each node
        self.wanted: list[tuple[int, int, int]] = []  # a node, the piece after it, and whose total that adds to
        self._nodes: dict[tuple[int, int], int] = {}

    def add(self, row: Pieces, scored_from: int, number: int) -> None:
        node = -1
        for place, piece in enumerate(row[:-1]):  # nothing is asked of the last piece's own output
            if (node, piece) not in self._nodes:
                self._nodes[node, piece] = len(self.pieces)
                self.paths.append([*(self.paths[node] if node >= 0 else []), len(self.pieces)])
                self.pieces.append(piece)
            node = self._nodes[node, piece]
            if place + 1 >= scored_from:
                self.wanted.append((node, row[place + 1], number))


class CausalScorer(TextScorer):
    """An option's score is the log probability of it and of the `lookahead` words after it."""

    def __init__(
        self, network: Any, tokenizer: Any, window: int = 128, lookahead: int | None = None, batch_tokens: int = 1024
    ) -> None:
        self._network, self._batch_tokens = network, batch_tokens
        self._encoder = PieceEncoder(tokenizer)
        # The first word needs something to follow. A chat model's own opening token makes it expect a role.
        ids = (tokenizer.get_vocab().get("<|endoftext|>"), tokenizer.bos_token_id, tokenizer.eos_token_id, 0)
        first = next(id for id in ids if id is not None and id < network.get_input_embeddings().num_embeddings)
        self._opening = self._encoder.opening or (first,)
        self._room = min(window, getattr(network.config, "max_position_embeddings", window)) - len(self._opening)
        self._lookahead = self._room if lookahead is None else lookahead
        self.shares_prefixes = self._trees_are_exact()

    def log_scores(self, gaps: Sequence[Gap]) -> list[np.ndarray]:
        rows = [row for gap in gaps for row in self._rows(gap)]
        totals = self._score(rows, self.shares_prefixes)
        return np.split(totals, np.cumsum([len(gap.options) for gap in gaps])[:-1]) if gaps else []

    def _rows(self, gap: Gap) -> Iterator[tuple[Pieces, int]]:
        """Each option in its context, and the place where the options start to differ."""
        readings = self._encoder.readings(gap, self._room, self._lookahead)
        lefts, words, rights = zip(
            *((joined(r.left), r.word[: self._room // 2], joined(r.right)) for r in readings), strict=True
        )
        free = self._room - max(map(len, words))
        from_right = min(max(map(len, rights)), max(free // 2, free - max(map(len, lefts))))
        dropped = max(0, max(map(len, lefts)) - (free - from_right))
        rows = [
            self._opening + left[dropped:] + word + right[:from_right]
            for left, word, right in zip(lefts, words, rights, strict=True)
        ]
        shared = next(
            (at for at, column in enumerate(zip(*rows, strict=False)) if len(set(column)) > 1), min(map(len, rows))
        )
        return ((row, shared) for row in rows)

    @torch.inference_mode()
    def _score(self, rows: list[tuple[Pieces, int]], as_trees: bool) -> np.ndarray:
        trees: list[_Tree] = []
        for number, (row, scored_from) in enumerate(rows):
            # Rows of another sentence would share nothing and only widen the attention.
            opens_alike = number > 0 and row[:3] == rows[number - 1][0][:3]
            is_same_gap = number > 0 and (row[:scored_from], scored_from) == (
                rows[number - 1][0][:scored_from],
                rows[number - 1][1],
            )
            if not (as_trees and (opens_alike or is_same_gap) and len(trees[-1].pieces) < _LARGEST_TREE):
                trees.append(_Tree())
            trees[-1].add(row, scored_from, number)
        trees = [tree for tree in trees if tree.wanted]
        totals = np.zeros(len(rows))
        for members, ids, lengths in length_batches([tree.pieces for tree in trees], self._batch_tokens, pad=0):
            batch = [trees[member] for member in members]
            row, node, piece, numbers = np.array([(at, *w) for at, tree in enumerate(batch) for w in tree.wanted]).T
            places, place_of = np.unique(row * ids.shape[1] + node, return_inverse=True)
            inputs = (
                self._tree_inputs(batch, ids.shape[1]) if as_trees else {"attention_mask": attention_mask(ids, lengths)}
            )
            where = map(torch.from_numpy, np.divmod(places, ids.shape[1]))
            logits = logits_at(self._network, *where, input_ids=ids, use_cache=False, **inputs)
            np.add.at(totals, numbers, (logits[place_of, piece] - logits.logsumexp(dim=-1)[place_of]).cpu().numpy())
        return totals

    def _tree_inputs(self, trees: list[_Tree], width: int) -> dict[str, torch.Tensor]:
        """A node attends to its ancestors alone, and has its depth as its position."""
        visible = np.tile(np.eye(width, dtype=bool), (len(trees), 1, 1, 1))
        positions = np.zeros((len(trees), width), dtype=np.int64)
        for row, tree in enumerate(trees):
            for node, path in enumerate(tree.paths):
                visible[row, 0, node, path] = True
                positions[row, node] = len(path) - 1
        dtype = self._network.dtype
        mask = torch.zeros(visible.shape, dtype=dtype).masked_fill(torch.from_numpy(~visible), torch.finfo(dtype).min)
        return {"attention_mask": mask, "position_ids": torch.from_numpy(positions)}

    def _trees_are_exact(self) -> bool:
        """Not for recurrent models, nor those that take distances from the row: they get a row for each option."""
        if "local" in getattr(self._network.config, "attention_layers", ()):  # GPT-Neo: a small probe would pass
            return False
        rows = [((*self._opening, 5, middle, 8, 9, 5), 2) for middle in (6, 7, 9)]
        try:
            as_tree = self._score(rows, as_trees=True)
        except (RuntimeError, ValueError, TypeError, IndexError):
            return False
        tolerance = 1e-3 if self._network.dtype == torch.float32 and not hasattr(self._network, "is_int8") else 0.5
        return bool(np.allclose(as_tree, self._score(rows, as_trees=False), atol=tolerance))
