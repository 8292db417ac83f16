"""Columns of Hugging Face datasets. Local files never go through `load_dataset`, which calls the hub."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..exceptions import InputError, first_line

Rows = Iterator[tuple[int, dict[str, Any]]]


def is_saved_dataset(folder: Path) -> bool:
    return (folder / "dataset_dict.json").exists() or (
        (folder / "state.json").exists() and (folder / "dataset_info.json").exists()
    )


def read_parquet(path: Path) -> Rows:
    import pyarrow.parquet

    try:
        batches = pyarrow.parquet.ParquetFile(path).iter_batches(1024)
        yield from enumerate((row for batch in batches for row in batch.to_pylist()), 1)
    except (OSError, pyarrow.ArrowException) as error:
        raise InputError(f"{path}: not a parquet file ({first_line(error)})") from error


def saved_splits(folder: Path) -> dict[str, Rows]:
    """The splits of a `save_to_disk` folder; a single dataset has the empty name."""
    import datasets

    try:
        saved = datasets.load_from_disk(str(folder))
    except (OSError, ValueError, KeyError) as error:
        raise InputError(f"{folder}: not a saved dataset ({first_line(error)})") from error
    splits = saved if isinstance(saved, dict) else {"": saved}
    # A format that was saved with it may hide the columns of text.
    return {str(name): enumerate(rows.with_format(None), 1) for name, rows in splits.items()}


def hub_splits(hub_id: str, subset: str | None, revision: str | None, streaming: bool = False) -> dict[str, Rows]:
    """With `streaming`, rows are downloaded as they are read, and not before."""
    import datasets

    with _told_in_one_line(hub_id):
        splits = datasets.load_dataset(hub_id, subset, revision=revision, streaming=streaming)

    def numbered(rows: Iterable[dict[str, Any]]) -> Rows:
        with _told_in_one_line(hub_id):
            yield from enumerate(rows, 1)

    return {str(name): numbered(rows) for name, rows in splits.items()}


@contextmanager
def _told_in_one_line(hub_id: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # the hub, its HTTP client and each file format raise their own types
        if "scripts are no longer supported" in str(error):
            raise InputError(
                f"{hub_id}: this dataset is a Python script, which the datasets package no longer runs; "
                "if the hub has converted it, set the revision to refs/convert/parquet, or else give its files' path"
            ) from error
        raise InputError(
            f"{hub_id}: cannot load this dataset ({first_line(error)}); "
            "without the hub, save it with save_to_disk and give the folder as the path"
        ) from error
