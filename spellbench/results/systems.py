"""Results with their seeds pooled: each system, its swept values, and which systems can be paired."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import product
from statistics import fmean, stdev

import numpy as np

from ..evaluation.metrics import METRICS
from ..evaluation.statistics import intervals, side_by_side
from ..exceptions import InputError
from .overrides import NAME_KEYS, SEED_KEYS, chooses_system, grouped, swept_keys
from .record import corrects, figure
from .result import DATASET, MODEL, RUN, Result

Pairs = Sequence[tuple[Result, Result]]


class System:
    """Results that differ in their seeds and in nothing else. Its figures are their means."""

    def __init__(self, settings: dict[str, str], results: Iterable[Result]) -> None:
        """`settings` has the model, the set and the swept values. If a seed is repeated, its last result counts."""
        self.settings, self.results = settings, list({result.seeds: result for result in results}.values())
        first = self.results[0]
        self.record, self.signature = first.record, first.signature  # for what no seed changes
        self.corrects, self.saw_test_text = corrects(first.record), first.saw_test_text
        self.is_archived = any(result.is_archived for result in self.results)
        self.commands = list(dict.fromkeys(command for result in self.results for command in result.commands))

    def name(self, keys: Iterable[str] = ()) -> str:
        """The model, with its values of `keys`."""
        values = [f"{key}={self.settings[key]}" for key in keys if key != MODEL and self.settings[key]]
        return " ".join([self.settings[MODEL], *values])

    def meets(self, other: "System") -> bool:
        """Whether the two had the same test with some seed."""
        return any(ours.test == theirs.test for ours, theirs in product(self.results, other.results))

    def values(self, path: str) -> list[float]:
        return [value for result in self.results if (value := figure(result.record, path)) is not None]

    def mean(self, path: str) -> float | None:
        return fmean(values) if (values := self.values(path)) else None

    def deviation(self, path: str) -> float | None:
        return stdev(values) if len(values := self.values(path)) > 1 else None

    @cached_property
    def metrics(self) -> list[str]:
        """Those that all its seeds have."""
        return [name for name in METRICS if len(self.values(name)) == len(self.results)]

    @cached_property
    def intervals(self) -> Mapping[str, Sequence[float]]:
        if len(self.results) == 1:
            return self.results[0].intervals
        return intervals(paired_counts(self, self)[0], self.metrics)


def systems_in_run(results: Sequence[Result]) -> list[System]:
    """Within one run the overrides tell all cells apart, so no config need be read."""

    def unseeded(result: Result) -> tuple[str, frozenset[tuple[str, str]]]:
        return result.setting(DATASET), frozenset(item for item in result.given.items() if item[0] not in SEED_KEYS)

    swept = [key for key in swept_keys([result.record for result in results]) if key not in SEED_KEYS]
    systems = []
    for first, *others in grouped(results, unseeded).values():
        names = {MODEL: first.setting(MODEL), DATASET: first.setting(DATASET)}
        systems.append(System(names | {key: first.given.get(key, "") for key in swept}, [first, *others]))
    return systems


def keys_of(results: Iterable[Result]) -> list[str]:
    """All that a user may name."""
    return list(dict.fromkeys([MODEL, DATASET, "seed", RUN, *(key for result in results for key in result.given)]))


def namesakes_among(results: Iterable[Result]) -> list[list[Result]]:
    return list(grouped(results, lambda result: (result.setting(MODEL), result.setting(DATASET))).values())


def telling_keys(results: Sequence[Result]) -> list[str]:
    """The settings that differ between results of one model on one set, apart from the seeds."""
    keys = []
    for namesakes in namesakes_among(results):
        # A cell and a leaderboard record do not state their settings alike, so they are told apart by their source.
        kinds = grouped(namesakes, type).values()
        keys += [RUN] * (len(kinds) > 1)
        for alike in kinds:
            swept = (key for key in keys_of(alike) if key not in (*NAME_KEYS, *SEED_KEYS, RUN))
            keys += [key for key in swept if len({result.setting(key) for result in alike}) > 1]
    return list(dict.fromkeys(keys))


def systems_of(results: Sequence[Result], keys: Sequence[str] = ()) -> list[System]:
    """Only seeds are ever pooled, and not those either if they are among `keys`."""
    keys = list(dict.fromkeys([MODEL, DATASET, *keys, *telling_keys(results)]))
    systems = []
    for values, alike in grouped(results, lambda result: tuple(map(result.setting, keys))).items():
        by_seed = grouped(alike, lambda result: result.seeds).values()  # a sweeper may repeat a trial
        for first, *repeats in by_seed:
            if other := next((result for result in repeats if _outcome(result) != _outcome(first)), None):
                if RUN not in keys:
                    return systems_of(results, [*keys, RUN])
                raise InputError(f"{first.path} and {other.path} have the same settings and other results; name one")
        systems.append(System(dict(zip(keys, values, strict=True)), alike))
    return systems


def _outcome(result: Result) -> object:
    return result.test, result.record["detection"], result.record["correction"]


def rivals_among(systems: Iterable[System]) -> list[list[System]]:
    """Groups that had the same test as their first."""
    groups: list[list[System]] = []
    for system in systems:
        if home := next((group for group in groups if group[0].meets(system)), None):
            home.append(system)
        else:
            groups.append([system])
    return groups


def contests_in_run(systems: Sequence[System]) -> list[tuple[str, list[System]]]:
    """Group a set's systems by their swept conditions, seeds and test. Each group comes with its conditions."""
    keys = [key for key in varying_keys(systems) if not chooses_system(key)] if systems else []
    groups = grouped(systems, lambda system: " ".join(f"{key}={system.settings[key]}" for key in keys))
    return [(name, rivals) for name, alike in groups.items() for rivals in rivals_among(_on_shared_seeds(alike))]


def _on_shared_seeds(systems: list[System]) -> list[System]:
    """A seed with which one system failed is left out for all, so that their means are of the same seeds."""
    shared = set.intersection(*({result.seeds for result in system.results} for system in systems))
    if not shared:
        return systems
    return [System(system.settings, [r for r in system.results if r.seeds in shared]) for system in systems]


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
    pairs: list[tuple[Result, Result]] = []
    for test, ours in grouped(first.results, lambda result: result.test).items():
        every = list(product(ours, (result for result in second.results if result.test == test)))
        same_seed = [(a, b) for a, b in every if a.seeds == b.seeds]
        pairs += same_seed if len(same_seed) ** 2 == len(every) else every
    return pairs


def counts_over_seeds(pairs: Pairs) -> tuple[np.ndarray, np.ndarray]:
    """Of each side. A sentence is one row however many seeds met it, even if they put different errors into it."""

    def sentences(a: Result, b: Result) -> list[Hashable]:
        seen = Counter[str]()
        named: list[Hashable] = []
        for target in a.targets or b.targets:
            named.append((target, seen[target]))
            seen[target] += 1
        return named or [(a.test, number) for number in range(len(a.counts))]

    for a, b in pairs:
        if len(a.counts) != len(b.counts):
            raise InputError(f"{a.path} and {b.path} name the same test, but differ in their number of sentences")
    if len(pairs) == 1:
        return pairs[0][0].counts, pairs[0][1].counts
    names = [sentences(a, b) for a, b in pairs]
    return side_by_side([a.counts for a, _ in pairs], names), side_by_side([b.counts for _, b in pairs], names)


def paired_counts(first: System, second: System) -> tuple[np.ndarray, np.ndarray]:
    return counts_over_seeds(paired(first, second))
