"""What is stored of one cell, and how a figure is read from it. docs/api.md describes each field."""

from collections.abc import Mapping
from typing import Any, Literal, NotRequired, TypedDict

from ..evaluation.metrics import METRICS

# Anything with metrics and costs under their names: the record of a cell, or one of the leaderboard.
Figures = Mapping[str, Any]
# Follows the name of a model whose cell trained on the text that it was tested on.
LEAK_MARK = " (test text in training)"
SPEED = "sentences_per_second"
COSTS = [SPEED, "fit_seconds", "peak_memory_mb"]


class Identity(TypedDict):
    """What a record says however its cell ends."""

    model: str
    dataset: str
    seed: int
    status: Literal["ok", "failed"]
    cell: str  # its folder within the run's
    overrides: dict[str, str]
    key: str


class Losses(TypedDict):
    traced: bool  # whether the model told its candidates; if not, its suggestions are taken for them
    errors: dict[str, int]  # the gold edits by the stage at which they were lost, and those that were mended


class Measurements(TypedDict, total=False):
    """Beside these stand the fields of `Counts`, and every other metric of `METRICS` under its name."""

    signature: str
    detection: dict[str, float]
    correction: dict[str, float] | None
    sentences: int
    gold_edits: int
    intervals: dict[str, list[float]]
    curves: dict[str, list[list[float]]]
    by: dict[str, dict[str, Any]]
    threshold: float | None
    tuning_f1: float  # only with cross_validate=true
    losses: Losses  # only of a corrector
    tuning_losses: Losses  # and only with cross_validate=true
    device: str
    family: str  # only of a model that names one
    sentences_per_second: float
    fit_seconds: float
    peak_memory_mb: float
    training_sentences: int
    pretrained: list[dict[str, str]]
    word_lists: list[str]
    data_notes: list[str]
    model_notes: list[str]
    saved_model: dict[str, Any]  # only of model=saved: the `settings` and the `corpus` that it was fitted with
    usage: dict[str, int]  # only of a model that counts something, such as its tokens


class Record(Identity, Measurements, total=False):
    """A finished cell has the measurements, and a failed one has `error`."""

    reused: bool  # whether it came from the cache
    error: str
    bad_input: bool


class Prediction(TypedDict):
    """A line of predictions.jsonl."""

    format: int
    id: str
    document: str
    source: str
    target: str
    other_targets: NotRequired[list[str]]
    prediction: str
    findings: list[dict[str, Any]]
    marks: list[dict[str, Any]]
    weight: NotRequired[float]
    strict_findings: NotRequired[list[dict[str, Any]]]  # at the threshold for one false alarm in 1,000 words


def references_of(row: Mapping[str, Any]) -> list[str]:
    return [row["target"], *row.get("other_targets", [])]


def figure(record: Figures, path: str) -> float | None:
    value: Any = record
    for key in path.split("."):
        value = value.get(key) if value else None
    return value


def corrects(record: Figures) -> bool:
    return record["correction"] is not None


def is_better_higher(path: str) -> bool:
    return METRICS[path].higher_is_better if path in METRICS else path not in ("fit_seconds", "peak_memory_mb")
