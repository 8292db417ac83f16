"""What a paper's table or plot calls its settings and figures."""

from collections.abc import Iterable, Mapping, Sequence

from ..evaluation.metrics import METRICS, main_metric
from ..exceptions import InputError
from ..results.record import COSTS
from ..results.result import DATASET, MODEL
from ..results.systems import System
from ..validation import check_choice
from .figures import TUNING_F1, header

_IN_WORDS = {
    **{f"{task}.{part}": f"{task} {part}" for task in ("detection", "correction") for part in ("precision", "recall")},
    "sentence_accuracy": "sentence accuracy",
    "false_alarm_rate": "clean sentences with a false alarm",
    "false_alarms_per_1000_words": "false alarms in 1,000 words",
    "at_one_false_alarm.mended": "mended at one false alarm",
    "at_one_false_alarm.false_alarms_per_1000_words": "false alarms in 1,000 words at the strict threshold",
    "sentences_per_second": "sentences a second",
    "fit_seconds": "seconds of fitting",
    "peak_memory_mb": "peak memory in MB",
}


class Names:
    """`renamed` has the user's names: for a key, a value, `KEY=VALUE`, or a figure's path."""

    def __init__(self, renamed: Iterable[Sequence[str]], systems: Sequence[System]) -> None:
        self._renamed = {pair[0]: pair[1] for pair in renamed}
        settings = {item for system in systems for item in system.settings.items()}
        known = {name for key, value in settings for name in (key, value, f"{key}={value}")}
        for old in self._renamed:
            check_choice("name to rename", old, {*known, *figure_paths()})

    def key(self, key: str) -> str:
        return self._renamed.get(key, "set" if key == DATASET else key)

    def value(self, key: str, value: str) -> str:
        """Where a header or an axis names the key."""
        return self._renamed.get(f"{key}={value}", self._renamed.get(value, value))

    def of(self, settings: Mapping[str, str], keys: Iterable[str]) -> str:
        """Where nothing else names the keys. A setting that the system lacks is left out."""

        def one(key: str, value: str) -> str:
            speaks_for_itself = key in (MODEL, DATASET) or f"{key}={value}" in self._renamed
            return self.value(key, value) if speaks_for_itself else f"{self.key(key)}={self.value(key, value)}"

        return ", ".join(one(key, settings[key]) for key in keys if settings[key])

    def figure(self, path: str) -> str:
        return self._renamed.get(path, _IN_WORDS.get(path) or " ".join(header(path)))

    def header(self, path: str) -> tuple[str, str]:
        """The group of its column, and the column's name."""
        return ("", self._renamed[path]) if path in self._renamed else header(path)


def figure_paths() -> list[str]:
    return [*METRICS, TUNING_F1, *COSTS]


def checked_figures(paths: Sequence[str], systems: Sequence[System]) -> list[str]:
    """With none, the main metric of each kind of system that is there."""
    for path in paths:
        check_choice("metric", path, figure_paths())
        if not any(system.values(path) for system in systems):
            raise InputError(f"none of these results has {path}")
    return list(dict.fromkeys(paths or map(main_metric, sorted(system.corrects for system in systems))))
