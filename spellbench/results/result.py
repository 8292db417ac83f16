"""One model on one set with one seed, whether it is read from a run, from the leaderboard or from files."""

import json
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ..evaluation.counts import Counts
from ..evaluation.signature import LEAKED, Signature
from ..evaluation.statistics import intervals
from .record import LEAK_MARK, Figures, Prediction, corrects

MODEL, DATASET, RUN = "model", "dataset", "run"


class Result:
    """All that is ranked, compared or plotted is one of these. `SavedCell` reads its parts on demand."""

    rows: Sequence[Prediction] = ()  # a leaderboard record has none
    targets: Sequence[str] = ()  # the right text of each test sentence, by which seeds are matched
    config: Mapping[str, Any] = {}  # has `model`, `lexicon` and `analyser`, unless it was read from files
    commands: Sequence[str] = ()  # that reproduce it, in order
    is_archived = False
    run = ""  # the argument by which the user named it
    swept: Sequence[str] = ()  # the keys that tell it from its namesakes where it was found

    def __init__(self, record: Figures, signature: Signature, counts: np.ndarray, path: Path) -> None:
        """`counts` has a row for each test sentence, and a column for each field of `Counts`."""
        self.record, self.signature, self.counts, self.path = record, signature, counts, path

    @cached_property
    def total(self) -> Counts:
        return Counts(*self.counts.sum(axis=0).tolist())

    @cached_property
    def metrics(self) -> list[str]:
        """Those that its counts can give."""
        return self.total.measured(corrects(self.record))

    @cached_property
    def intervals(self) -> Mapping[str, Sequence[float]]:
        """The 95% interval of each of its metrics."""
        return self.record.get("intervals") or intervals(self.counts, self.metrics)

    @property
    def saw_test_text(self) -> bool:
        return self.signature.train.startswith(LEAKED) or str(self.record[MODEL]).endswith(LEAK_MARK)

    @property
    def test(self) -> tuple[str, str, str]:
        """What two results must share for a paired test: the test pairs and how they were scored."""
        return self.signature.test or self.signature.set, self.signature.scheme, self.signature.scorer

    @cached_property
    def given(self) -> Mapping[str, str]:
        """The settings in which it may differ from others."""
        return dict(self.record.get("overrides", {}))

    @property
    def seeds(self) -> tuple[str, str]:
        return self.setting("seed"), self.given.get("split.seed", self.setting("seed"))

    def setting(self, key: str) -> str:
        """Return the value as a user would type it, or "" if this result has no such setting."""
        if key in (MODEL, DATASET, "seed"):
            return str(self.record[key])
        if key == RUN:
            return self.run
        if key in self.given:
            return self.given[key]
        node: Any = self.config
        for part in key.split("."):
            if not isinstance(node, dict) or part not in node:
                return ""
            node = node[part]
        return str(node.get("name") or "default") if isinstance(node, dict) else as_typed(node)


def as_typed(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, separators=(",", ":"))
