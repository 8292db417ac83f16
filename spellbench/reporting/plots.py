"""The charts of a set's records."""

from collections.abc import Sequence
from statistics import mean

from ..results.record import Figures, Result
from .figures import corrects, figure, shared_task
from .svg import Point, Series, chart
from .tables import SEED_KEYS, grouped, row_name, swept_keys

TRAINING_SIZE = "split.max_train"
Named = Sequence[tuple[str, Figures]]


def quality_charts(rows: Named) -> list[str]:
    """Precision against recall for each task, and quality against speed. A model has one colour in all."""
    rows = sorted(rows, key=lambda row: not corrects(row[1]))
    charts = []
    for task in ("detection", "correction"):
        series = [
            Series(
                name,
                [Point(recall, precision) for _, precision, recall in record.get("curves", {}).get(task, [])],
                [Point(record[task]["recall"], record[task]["precision"])],
            )
            for name, record in rows
            if record[task]
        ]
        if series:
            title = f"{task.title()}: every threshold, and the one used"
            charts.append(chart(title, "recall", "precision", series, x_is_share=True))
    path = f"{shared_task([record for _, record in rows])}.f1"
    speeds = [
        Series(name, [], [Point(record["sentences_per_second"], figure(record, path) or 0, record["intervals"][path])])
        for name, record in rows
    ]
    return [*charts, chart("Quality against speed", "sentences a second", path.replace(".f1", " F1"), speeds)]


def swept_number(record: Figures, key: str, value: str) -> float | None:
    """None if the value is no number."""
    if key == TRAINING_SIZE and "training_sentences" in record:  # null stands for all of the text
        return float(record["training_sentences"])
    try:
        number = float(value)
    except ValueError:
        return None
    return number if abs(number) < 1e15 else None


def sweep_charts(name: str, records: list[Result]) -> dict[str, str]:
    """F1 against each swept number, as a mean over seeds."""
    swept = [key for key in swept_keys(records) if key not in SEED_KEYS]
    path = f"{shared_task(records)}.f1"

    def x_of(record: Result, key: str) -> float | None:
        return swept_number(record, key, record["overrides"].get(key, ""))

    def point(key: str, twins: list[Result]) -> Point:
        x = mean(x_of(record, key) or 0 for record in twins)  # all of the training text is not as much with each seed
        interval = [mean(record["intervals"][path][end] for record in twins) for end in (0, 1)]
        return Point(x, mean(figure(record, path) or 0 for record in twins), interval)

    def against(key: str) -> str:
        series = []
        for line, rows in grouped(records, lambda row: row_name(row, [k for k in swept if k != key])).items():
            points = sorted(
                point(key, twins) for twins in grouped(rows, lambda row: row["overrides"].get(key)).values()
            )
            series.append(Series(line, points, points))
        x_name = "training sentences" if key == TRAINING_SIZE else key
        return chart(name, x_name, path.replace(".f1", " F1"), series)

    return {key: against(key) for key in swept if all(x_of(record, key) is not None for record in records)}
