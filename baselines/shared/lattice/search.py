"""Beam search over the lattices of a whole batch at once, keeping n-best lists by language-model state."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from spellbench.data.ragged import expand, rank_in_group

from ..ngram.model import NOTHING, START
from .language_model import MixedLanguageModel


class ArcGraph(NamedTuple):
    """Arcs between token boundaries. The last arc of each sentence is the end marker."""

    sentence: np.ndarray
    start: np.ndarray
    end: np.ndarray
    words: np.ndarray  # a row of n-gram ids for each arc, padded on the right with NOTHING
    frequencies: np.ndarray  # of those words
    lengths: np.ndarray  # of the sentences, in arcs


class Paths(NamedTuple):
    """Whole hypotheses, by sentence and the cheapest first."""

    sentence: np.ndarray
    lm_cost: np.ndarray
    arcs: np.ndarray  # a row for each, padded on the left with -1


class _Beam(NamedTuple):
    sentence: np.ndarray
    state: np.ndarray  # the last order - 1 words
    cost: np.ndarray
    lm_cost: np.ndarray
    previous: np.ndarray  # the node that this one extends
    arc: np.ndarray

    def take(self, rows: np.ndarray) -> "_Beam":
        return _Beam(*(column[rows] for column in self))


def best_paths(graph: ArcGraph, arc_costs: np.ndarray, lm: MixedLanguageModel, n_best: int, margin: float) -> Paths:
    count = len(graph.lengths)
    state = np.full((count, lm.order - 1), NOTHING)
    state[:, -1] = START
    none = np.full(count, -1)
    agenda = defaultdict(list, {0: [_Beam(np.arange(count), state, np.zeros(count), np.zeros(count), none, none)]})
    by_start = np.lexsort((graph.sentence, graph.start))
    keys = (graph.start * count + graph.sentence)[by_start]
    history: list[_Beam] = []
    nodes = 0
    for position in range(int(graph.lengths.max()) + 1):
        arrived = _Beam(*map(np.concatenate, zip(*agenda.pop(position), strict=True)))
        beam, group = _prune(arrived, n_best, margin)
        history.append(beam)
        # The hypotheses of one state share the language model's answer for each arc.
        _, leader, group = np.unique(group, return_index=True, return_inverse=True)
        first, last = (
            np.searchsorted(keys, position * count + beam.sentence[leader], side) for side in ("left", "right")
        )
        owner, arcs = expand(first, last - first)
        arcs = by_start[arcs]
        lm_costs, states = lm.extend(beam.state[leader][owner], graph.words[arcs], graph.frequencies[arcs])
        row, step = expand(np.searchsorted(owner, group), (last - first)[group])
        costs = beam.cost[row] + (arc_costs[arcs] + lm_costs)[step]
        extended = _Beam(
            beam.sentence[row], states[step], costs, beam.lm_cost[row] + lm_costs[step], nodes + row, arcs[step]
        )
        ends = graph.end[extended.arc]
        for end in np.unique(ends).tolist():
            agenda[end].append(extended.take(np.flatnonzero(ends == end)))
        nodes += len(beam.cost)
    return _trace_back(history, graph.lengths, n_best)


def _prune(beam: _Beam, n_best: int, margin: float) -> tuple[_Beam, np.ndarray]:
    """Within the margin of a sentence's best: its n best, and the best of each of its n best states."""
    lowest = np.full(beam.sentence.max() + 1, np.inf)
    np.minimum.at(lowest, beam.sentence, beam.cost)
    beam = beam.take(np.flatnonzero(beam.cost <= lowest[beam.sentence] + margin))
    beam = beam.take(np.lexsort((beam.cost, beam.sentence)))
    group = beam.sentence
    for words in beam.state.T:
        _, leaders, group = np.unique(group << 32 | (words + 1), return_index=True, return_inverse=True)
    leaders.sort()
    kept = rank_in_group(beam.sentence) < n_best
    kept[leaders[rank_in_group(beam.sentence[leaders]) < n_best]] = True
    return beam.take(np.flatnonzero(kept)), group[kept]


def _trace_back(history: list[_Beam], lengths: np.ndarray, n_best: int) -> Paths:
    nodes = _Beam(*map(np.concatenate, zip(*history, strict=True)))
    position = np.repeat(np.arange(len(history)), [len(beam.cost) for beam in history])
    final = np.flatnonzero(position == lengths[nodes.sentence])
    final = final[np.lexsort((nodes.cost[final], nodes.sentence[final]))]
    final = final[rank_in_group(nodes.sentence[final]) < n_best]
    columns, node = [], final
    for _ in history[1:]:
        columns.append(nodes.arc[node])
        node = np.where(nodes.previous[node] >= 0, nodes.previous[node], node)
    return Paths(nodes.sentence[final], nodes.lm_cost[final], np.column_stack(columns[::-1]))
