"""The cascade's weights: those that a run learns, and those that come with spellbench."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from spellbench.storage.parts import Part

from ..shared.channel.first_pass import FittedWeights
from ..shared.channel.pair_features import PAIR_FEATURES

SHIPPED = {"everyday": Path(__file__).with_name("everyday.json")}  # written by benchmarks/everyday_weights.py


@dataclass
class LearnedWeights(Part):
    first_stage: dict[str, float]
    last_stage: dict[str, float]  # with the rescorer, if there is one
    threshold: float = 0.5


class AllWeights(NamedTuple):
    first_pass: FittedWeights
    search: LearnedWeights

    @classmethod
    def shipped(cls, name: str, with_rescorer: bool) -> Self:
        stored = json.loads(SHIPPED[name].read_bytes())["rescored" if with_rescorer else "plain"]
        channel = np.array([stored["channel"][feature] for feature in PAIR_FEATURES]).T
        return cls(FittedWeights(channel, stored["first_pass"]), LearnedWeights(**stored["search"]))

    def as_json(self) -> dict[str, Any]:
        channel = dict(zip(PAIR_FEATURES, self.first_pass.channel.T.tolist(), strict=True))
        return {"channel": channel, "first_pass": self.first_pass.others, "search": asdict(self.search)}
