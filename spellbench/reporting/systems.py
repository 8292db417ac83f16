"""Finished cells as `table`, `plot` and `compare` see them: each system with its swept values and its seeds."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import product
from statistics import mean, stdev
from typing import NamedTuple

import numpy as np

from ..evaluation.counts import Counts
from ..evaluation.signature import LEAKED, Signature
from ..evaluation.statistics import side_by_side
from ..exceptions import InputError
from ..results.record import Figures, Prediction
from .figures import corrects, figure
from .tables import NAME_KEYS, SEED_KEYS, grouped

MODEL, DATASET, RUN = "model", "dataset", "run"


class Trial:
    """One model on one set with one seed. A subclass reads it from a run, from the leaderboard or from files."""

    counts: np.ndarray  # a row for each test sentence
    rows: Sequence[Prediction] = ()  # a leaderboard record has none
    swept: Sequence[str] = ()  # the keys that tell it from its namesakes where it was found

    def __init__(self, record: Figures, signature: Signature, run: str, path: str) -> None:
        self.record, self.signature, self.run, self.path = record, signature, run, path

    @property
    def given(self) -> Mapping[str, str]:
        """The settings in which it may differ from others."""
        return dict(self.record.get("overrides", {}))

    def default(self, key: str) -> str:
        """Of a setting that it was not given."""
        return ""

    def setting(self, key: str) -> str:
        if key in (MODEL, DATASET, "seed"):
            return str(self.record[key])
        return self.run if key == RUN else self.given[key] if key in self.given else self.default(key)

    @cached_property
    def metrics(self) -> list[str]:
        """Those that its counts can give."""
        return Counts(*self.counts.sum(axis=0).tolist()).measured(corrects(self.record))

    @property
    def seeds(self) -> tuple[str, str]:
        return self.setting("seed"), self.given.get("split.seed", self.setting("seed"))

    @property
    def test(self) -> tuple[str, str, str]:
        """What two trials must share for a paired test: the test pairs and how they were scored."""
        return self.signature.test or self.signature.set, self.signature.scheme, self.signature.scorer


Pairs = Sequence[tuple[Trial, Trial]]


class System(NamedTuple):
    """Trials that differ in their seeds and in nothing else."""

    settings: dict[str, str]  # the model, the set and the swept values
    trials: list[Trial]

    @property
    def corrects(self) -> bool:
        return corrects(self.trials[0].record)

    @property
    def saw_test_text(self) -> bool:
        return self.trials[0].signature.train.startswith(LEAKED)

    def meets(self, other: "System") -> bool:
        """Whether the two had the same test with some seed."""
        return any(ours.test == theirs.test for ours, theirs in product(self.trials, other.trials))

    def values(self, path: str) -> list[float]:
        return [value for trial in self.trials if (value := figure(trial.record, path)) is not None]

    def mean(self, path: str) -> float | None:
        return mean(values) if (values := self.values(path)) else None

    def deviation(self, path: str) -> float | None:
        return stdev(values) if len(values := self.values(path)) > 1 else None


def keys_of(trials: Iterable[Trial]) -> list[str]:
    """All that a user may name."""
    return list(dict.fromkeys([MODEL, DATASET, "seed", RUN, *(key for trial in trials for key in trial.given)]))


def namesakes_among(trials: Iterable[Trial]) -> list[list[Trial]]:
    return list(grouped(trials, lambda trial: (trial.setting(MODEL), trial.setting(DATASET))).values())


def telling_keys(trials: Sequence[Trial]) -> list[str]:
    """The settings that differ between trials of one model on one set, apart from the seeds."""
    keys = []
    for namesakes in namesakes_among(trials):
        # A cell and a leaderboard record do not state their settings alike, so they are told apart by their source.
        kinds = grouped(namesakes, type).values()
        keys += [RUN] * (len(kinds) > 1)
        for alike in kinds:
            swept = (key for key in keys_of(alike) if key not in (*NAME_KEYS, *SEED_KEYS, RUN))
            keys += [key for key in swept if len({trial.setting(key) for trial in alike}) > 1]
    return list(dict.fromkeys(keys))


def systems_of(trials: Sequence[Trial], keys: Sequence[str] = ()) -> list[System]:
    """Only seeds are ever pooled, and not those either if they are among `keys`."""
    keys = list(dict.fromkeys([MODEL, DATASET, *keys, *telling_keys(trials)]))
    systems = []
    for values, alike in grouped(trials, lambda trial: tuple(map(trial.setting, keys))).items():
        by_seed = grouped(alike, lambda trial: trial.seeds).values()  # a sweeper may repeat a trial
        for first, *repeats in by_seed:
            if other := next((trial for trial in repeats if _outcome(trial) != _outcome(first)), None):
                if RUN not in keys:
                    return systems_of(trials, [*keys, RUN])
                raise InputError(f"{first.path} and {other.path} have the same settings and other results; name one")
        systems.append(System(dict(zip(keys, values, strict=True)), [first for first, *_ in by_seed]))
    return systems


def _outcome(trial: Trial) -> object:
    return trial.test, trial.record["detection"], trial.record["correction"]


def rivals_among(systems: Iterable[System]) -> list[list[System]]:
    """Groups that had the same test as their first."""
    groups: list[list[System]] = []
    for system in systems:
        if home := next((group for group in groups if group[0].meets(system)), None):
            home.append(system)
        else:
            groups.append([system])
    return groups


def varying_keys(systems: Sequence[System]) -> list[str]:
    return [key for key in systems[0].settings if len({system.settings[key] for system in systems}) > 1]


def keys_of_the_test(systems: Sequence[System]) -> list[str]:
    """The set, and the swept keys that change its test pairs or their scoring."""

    def changes_the_test(key: str) -> bool:
        alike = grouped(systems, lambda system: tuple(v for k, v in system.settings.items() if k != key))
        return any(len(rivals_among(group)) > 1 for group in alike.values())

    return [DATASET, *(key for key in varying_keys(systems) if key not in (MODEL, DATASET) and changes_the_test(key))]


def paired(first: System, second: System) -> Pairs:
    """On each test that both had: seed with seed, or each with each if their seeds differ."""
    pairs: list[tuple[Trial, Trial]] = []
    for test, ours in grouped(first.trials, lambda trial: trial.test).items():
        every = list(product(ours, (trial for trial in second.trials if trial.test == test)))
        same_seed = [(a, b) for a, b in every if a.seeds == b.seeds]
        pairs += same_seed if len(same_seed) ** 2 == len(every) else every
    return pairs


def counts_over_seeds(pairs: Pairs) -> tuple[np.ndarray, np.ndarray]:
    """Of each side. A sentence is one row however many seeds met it, even if they put different errors into it."""

    def sentences(a: Trial, b: Trial) -> list[Hashable]:
        seen = Counter[str]()
        named: list[Hashable] = []
        for row in a.rows or b.rows:
            named.append((row["target"], seen[row["target"]]))
            seen[row["target"]] += 1
        return named or [(a.test, number) for number in range(len(a.counts))]

    for a, b in pairs:
        if len(a.counts) != len(b.counts):
            raise InputError(f"{a.path} and {b.path} name the same test, but differ in their number of sentences")
    names = [sentences(a, b) for a, b in pairs]
    return side_by_side([a.counts for a, _ in pairs], names), side_by_side([b.counts for _, b in pairs], names)
