"""An experiment's figures beside those of its paper. `paper` is the experiment's node of that name."""

from collections.abc import Mapping, Sequence
from statistics import mean
from typing import Any

from ..results.overrides import SEED_KEYS, grouped, swept_keys
from ..results.record import LEAK_MARK, Record, figure
from .figures import header, number
from .layout import Table

_OUR_PROTOCOL = "ours"


def paper_tables(finished: Sequence[Record], paper: Mapping[str, Any] | None) -> list[Table]:
    """With `paper.protocols`, each protocol that was run has columns of its own. Seeds are averaged."""
    if not (paper and finished):
        return []
    paths, titles = paper["figures"], paper.get("protocols") or {}
    protocols = list(grouped(finished, _protocol_of)) if titles else [None]
    in_columns = (*SEED_KEYS, "protocol") if titles else ()
    swept = [key for key in swept_keys(finished) if key not in in_columns]

    def labels(record: Record) -> tuple[str, ...]:
        model = record["model"].removesuffix(LEAK_MARK) if titles else record["model"]
        return (record["dataset"], model, *(record["overrides"].get(key, "") for key in swept))

    rows = []
    for (dataset, model, *settings), alike in grouped(finished, labels).items():
        ours = [
            _mean_figure([record for record in alike if protocol in (None, _protocol_of(record))], path)
            for protocol in protocols
            for path in paths
        ]
        published = paper.get("published_on", {}).get(dataset, paper["published"]).get(model) or [None] * len(paths)
        rows.append([dataset, model, *settings, *ours, *("-" if value is None else str(value) for value in published)])

    groups, notes = [], []
    for step, protocol in enumerate(protocols):
        is_leaked = any(record["model"].endswith(LEAK_MARK) for record in finished if _protocol_of(record) == protocol)
        groups.append("ours" if protocol in (None, _OUR_PROTOCOL) else f"step {step}{'!' if is_leaked else ''}")
        if protocol not in (None, _OUR_PROTOCOL):
            notes.append(f"{groups[-1]}: {titles.get(protocol, protocol)}{LEAK_MARK if is_leaked else ''}.")
    headers = [("", label) for label in ["set", "model", *swept]]
    headers += [(group, header(path)[1]) for group in [*groups, "paper"] for path in paths]
    return [Table(paper["title"], headers, rows, labels=2 + len(swept), notes=[*notes, paper["difference"]])]


def _protocol_of(record: Record) -> str | None:
    return record["overrides"].get("protocol", _OUR_PROTOCOL)


def _mean_figure(records: Sequence[Record], path: str) -> str:
    values = [value for record in records if (value := figure(record, path)) is not None]
    return number(mean(values) if values else None, path)
