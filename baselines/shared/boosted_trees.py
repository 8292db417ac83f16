"""Gradient-boosted trees as plain arrays, since scikit-learn can save its own only as a pickle."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from spellbench.data.ragged import offsets_of


@dataclass
class BoostedTrees:
    """A binary classifier. Each list has an item for each node of all the trees, and a leaf has the feature -1."""

    baseline: float
    roots: list[int]
    feature: list[int]
    threshold: list[float]
    left: list[int]
    right: list[int]
    value: list[float]

    @classmethod
    def of(cls, fitted: Any) -> Self:
        """From a `HistGradientBoostingClassifier` that met no missing value."""
        trees = [predictor.nodes for [predictor] in fitted._predictors]
        nodes, sizes = np.concatenate(trees), list(map(len, trees))
        roots = offsets_of(sizes)[:-1]
        left, right = (nodes[side] + np.repeat(roots, sizes) for side in ("left", "right"))
        columns = np.where(nodes["is_leaf"], -1, nodes["feature_idx"]), nodes["num_threshold"], left, right
        return cls(fitted._baseline_prediction.item(), *(a.tolist() for a in (roots, *columns, nodes["value"])))

    def probabilities(self, features: np.ndarray) -> np.ndarray:
        columns, totals = np.ascontiguousarray(features.T), np.full(len(features), self.baseline)
        for root in self.roots:
            waiting = [(root, np.arange(len(features)))]
            while waiting:
                node, rows = waiting.pop()
                if self.feature[node] < 0:
                    totals[rows] += self.value[node]
                    continue
                goes_left = columns[self.feature[node]].take(rows) <= self.threshold[node]
                waiting += [(self.left[node], rows.compress(goes_left)), (self.right[node], rows.compress(~goes_left))]
        return np.asarray(1 / (1 + np.exp(-totals)))
