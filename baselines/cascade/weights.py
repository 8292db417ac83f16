"""The cascade's weights: those that a run learns, and those that come with spellbench."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

from spellbench.migrations import migrated_weights
from spellbench.storage.parts import Part

from ..shared.channel.regression import FittedWeights

SHIPPED = {"everyday": Path(__file__).with_name("everyday.json")}  # written by benchmarks/everyday_weights.py


@dataclass
class LearnedWeights(Part):
    first_stage: dict[str, float]
    last_stage: dict[str, float]  # with the rescorer, if there is one
    threshold: float = 0.5


class AllWeights(NamedTuple):
    regression: FittedWeights
    search: LearnedWeights

    @classmethod
    def shipped(cls, name: str, with_rescorer: bool) -> Self:
        """The file keeps its earlier names, as its digest is part of a result's identity."""
        stored = json.loads(SHIPPED[name].read_bytes(), object_hook=migrated_weights)
        return cls.of_json(stored["rescored" if with_rescorer else "plain"])

    @classmethod
    def of_json(cls, stored: dict[str, Any]) -> Self:
        return cls(FittedWeights.of_names(stored["channel"], stored["others"]), LearnedWeights(**stored["search"]))

    def as_json(self) -> dict[str, Any]:
        return self.regression.by_name() | {"search": asdict(self.search)}
