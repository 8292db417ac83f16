"""Options under any causal LM. The options of a sentence form a tree, so each shared subword is computed once."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import torch

from spellbench.text.gaps import Gap

from ...shared.channel.text_scoring import RoughScores, TextScorer
from ..running.batching import attention_mask, length_batches
from ..running.heads import logits_at
from ..running.subwords import FURTHER_SUBWORD_COST, SubwordEncoder, Subwords, joined
from ..running.trees import Tree, attention_reach, reads_trees, tree_inputs

_LARGEST_TREE = 384  # attention costs the square of it
_SUBWORDS_AFTER = 2  # whose surprisal a rough score reports


class _Row(NamedTuple):
    subwords: Subwords
    scored_from: int


class CausalScorer(TextScorer):
    """An option's score is the log probability of it and of the `lookahead` words after it."""

    def __init__(
        self, network: Any, tokenizer: Any, window: int = 128, lookahead: int | None = None, batch_tokens: int = 1024
    ) -> None:
        self._network, self._batch_tokens = network, batch_tokens
        self.encoder = SubwordEncoder(tokenizer)
        # The first word needs something to follow. A chat model's own opening token makes it expect a role.
        ids = (tokenizer.get_vocab().get("<|endoftext|>"), tokenizer.bos_token_id, tokenizer.eos_token_id, 0)
        first = next(id for id in ids if id is not None and id < network.get_input_embeddings().num_embeddings)
        self._opening = self.encoder.opening or (first,)
        longest = min(window, getattr(network.config, "max_position_embeddings", window))
        self._room = longest - len(self._opening)
        self._lookahead = self._room if lookahead is None else lookahead
        self.shares_prefixes = longest <= attention_reach(network) and reads_trees(network)

    def log_scores(self, gaps: Sequence[Gap]) -> list[np.ndarray]:
        rows = []
        for gap in gaps:
            whole = [joined(parts) for parts in self._in_context(gap, self._lookahead)]
            rows += [_Row(row, _shared_subwords(whole)) for row in whole]
        return _by_gap(self._score(rows), [len(gap.options) for gap in gaps])

    def rough_scores(self, gaps: Sequence[Gap]) -> list[RoughScores]:
        """One pass over each sentence as it is typed gives the next subword's odds at every place."""
        rows, unread = [], []
        for gap in gaps:
            readings = self._in_context(gap, _SUBWORDS_AFTER)
            (left, word, right), words = readings[0], [left + word for left, word, _ in readings]
            typed, scored_from = left + word, min(_shared_subwords(words), len(left))
            ends = [_shared_subwords([typed, other]) + 1 for other in words]
            rows += [_Row(other[:end], scored_from) for other, end in zip(words, ends, strict=True)]
            rows.append(_Row(typed + right[:_SUBWORDS_AFTER], len(typed)))
            unread += [*(max(0, len(other) - end) for other, end in zip(words, ends, strict=True)), 0]
        scores = self._score(rows) - FURTHER_SUBWORD_COST * np.array(unread)
        return [RoughScores(own[:-1], -own[-1]) for own in _by_gap(scores, [len(gap.options) + 1 for gap in gaps])]

    def _in_context(self, gap: Gap, lookahead: int) -> list[list[Subwords]]:
        """For each option, the subwords before it, its own, and those after it."""
        readings = self.encoder.readings(gap, self._room, lookahead)
        lefts, words, rights = zip(
            *((joined(r.left), r.word[: self._room // 2], joined(r.right)) for r in readings), strict=True
        )
        free = self._room - max(map(len, words))
        from_right = min(max(map(len, rights)), max(free // 2, free - max(map(len, lefts))))
        dropped = max(0, max(map(len, lefts)) - (free - from_right))
        dropped += -dropped % max(1, self._room // 8)  # in steps, so that the gaps of a long sentence still share
        return [
            [self._opening + left[dropped:], word, right[:from_right]]
            for left, word, right in zip(lefts, words, rights, strict=True)
        ]

    def _trees(self, rows: list[_Row]) -> list[Tree]:
        trees: list[Tree] = []
        trunk: Subwords = ()
        for number, (row, scored_from) in enumerate(rows):
            if self.shares_prefixes:
                # Rows of another sentence would share nothing and only widen the attention.
                shared = min(len(self._opening) + 2, scored_from, rows[number - 1].scored_from)
                joins = row[:shared] == trunk[:shared] and len(trees[-1].subwords) < _LARGEST_TREE if trees else False
            else:  # a tree with no branch is a plain row
                joins = bool(trees) and _shared_subwords([row[:-1], trunk]) == min(len(row) - 1, len(trunk))
            if not joins:
                trees.append(Tree())
            if not joins or self.shares_prefixes or len(row) > len(trunk):
                trunk = row if self.shares_prefixes else row[:-1]
            trees[-1].add(row, scored_from, number)
        return [tree for tree in trees if tree.wanted]

    @torch.inference_mode()
    def _score(self, rows: list[_Row]) -> np.ndarray:
        trees, totals = self._trees(rows), np.zeros(len(rows))
        for members, ids, lengths in length_batches([tree.subwords for tree in trees], self._batch_tokens, pad=0):
            batch = [trees[member] for member in members]
            row, node, subword, numbers = np.array([(at, *w) for at, tree in enumerate(batch) for w in tree.wanted]).T
            places, place_of = np.unique(row * ids.shape[1] + node, return_inverse=True)
            if self.shares_prefixes:
                inputs = tree_inputs(batch, ids.shape[1], self._network.dtype)
            else:
                inputs = {"attention_mask": attention_mask(ids, lengths)}
            where = map(torch.from_numpy, np.divmod(places, ids.shape[1]))
            logits = logits_at(self._network, *where, input_ids=ids, use_cache=False, **inputs)
            wanted = logits[place_of, subword]
            np.add.at(totals, numbers, (wanted - _log_totals(logits)[place_of]).cpu().numpy())
        return totals


def _log_totals(logits: torch.Tensor) -> torch.Tensor:
    """`logsumexp` in place: fresh memory as wide as the vocabulary costs more than the arithmetic."""
    highest = logits.amax(dim=-1)
    return highest + logits.sub_(highest[:, None]).exp_().sum(dim=-1).log()


def _shared_subwords(rows: Sequence[Subwords]) -> int:
    """How many all the rows open with."""
    first, last = min(rows), max(rows)
    return next((at for at, (ours, theirs) in enumerate(zip(first, last, strict=False)) if ours != theirs), len(first))


def _by_gap(values: np.ndarray, sizes: list[int]) -> list[np.ndarray]:
    return np.split(values, np.cumsum(sizes)[:-1]) if sizes else []
