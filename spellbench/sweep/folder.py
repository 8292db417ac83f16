"""The output folder: whose it is, and which of its cells still stand."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from ..config.instantiating import Config
from ..exceptions import InputError
from ..reporting.run_report import REPORT, curve_file
from ..results.files import CELLS, FORMAT, REQUEST, RESULTS, gather_results, read_results
from ..storage.folders import set_aside, sole_writer, writing
from ..text.files import read_versioned, write_atomically
from .cell import CELL_FILES, Cell

_DEFAULT_PLACE = Path("outputs")
LAUNCHER_TRACEBACK = "launcher-traceback.txt"
_REPORTS = (RESULTS, "results.csv", "results.md", REPORT, "multirun.yaml", LAUNCHER_TRACEBACK)


def choose_folder(config: Config, request: list[str]) -> Path:
    """Without `output`, a new one, unless the same command was cut short or had failures in another."""
    if "${" in str(config["output"]):
        raise InputError(f"{config['output']}: Hydra cannot write to a folder with '${{' in its name")
    if config["output"] is not None:
        return Path(str(config["output"])).expanduser()
    earlier = [file.parent for file in _DEFAULT_PLACE.glob(f"[0-9]*/{REQUEST}") if _was_asked(file.parent, request)]
    if earlier and not _is_whole(max(earlier)):
        return max(earlier)
    stamp = datetime.now().strftime("%Y-%m-%d_%H-%M-%S")
    folder, twins = _DEFAULT_PLACE / stamp, 1
    while True:
        try:
            folder.mkdir(parents=True)  # at once, as another run may start in the same second
            return folder
        except OSError as error:
            if not folder.exists():
                raise _unwritable(folder, error) from error
            twins += 1
            folder = folder.with_name(f"{stamp}_{twins}")


def _unwritable(folder: Path, error: OSError) -> InputError:
    return InputError(f"{folder}: cannot write results here ({error.strerror})")


def _request_in(folder: Path) -> object:
    """The overrides of the run that wrote the folder, or None if no run did."""
    try:
        return read_versioned(folder / REQUEST, "a run's request", FORMAT).get("overrides")
    except InputError:
        return None


def _was_asked(folder: Path, request: list[str]) -> bool:
    return _request_in(folder) == request


def _is_whole(folder: Path) -> bool:
    try:
        return all(record["status"] == "ok" for record in read_results(folder / RESULTS))
    except InputError:
        return False


@contextmanager
def claimed(folder: Path, request: list[str], cells: Sequence[Cell], config_dir: str | None) -> Iterator[list[Cell]]:
    """Gives the cells that are left to run. Results are replaced only by the same command, or when asked."""
    with sole_writer(folder, "results"):
        with writing(folder, "results"):
            kept = _make_room(folder, request, cells)
        content = {"format": FORMAT, "overrides": request, "config_dir": config_dir, "started_in": str(Path.cwd())}
        write_atomically(folder / REQUEST, json.dumps(content, ensure_ascii=False, indent=1))
        yield [cell for cell in cells if Path(cell.folder).name not in kept]


def _make_room(folder: Path, request: list[str], cells: Sequence[Cell]) -> set[str]:
    """Remove what an earlier run wrote, and nothing else. Returns the names of the cells that still stand."""
    is_same = _was_asked(folder, request)
    present = [folder / name for name in (*_REPORTS, CELLS, REQUEST) if (folder / name).exists()]
    if present and not (is_same or cells[0].config["overwrite"]):
        raise InputError(f"{folder}: holds the results of another run; choose another, or add overwrite=true")
    if _request_in(folder) is None:
        for path in present:
            set_aside(path)
        return set()

    kept = _standing(folder, cells) if is_same else set()
    for name in (*_REPORTS, *_curves_in(folder)):
        (folder / name).unlink(missing_ok=True)
    begun = {Path(cell.folder).name for cell in cells if cell.journal.exists() and not cell.is_finished()}
    for cell_folder in folder.glob(f"{CELLS}/*"):
        if cell_folder.name.isdecimal() and cell_folder.name not in kept | begun:
            _remove_cell(cell_folder)
    return kept


def _curves_in(folder: Path) -> set[str]:
    """The names that the run's plots can have. Any other plot is the user's."""
    try:
        records = gather_results(folder)
    except InputError:
        return set()
    return {curve_file(record["dataset"], key) for record in records for key in record.get("overrides", {})}


def _remove_cell(folder: Path) -> None:
    for pattern in CELL_FILES:
        for path in folder.glob(pattern):
            path.unlink()
    with suppress(OSError):  # it holds files of the user's
        folder.rmdir()


def _standing(folder: Path, cells: Sequence[Cell]) -> set[str]:
    """A run that was cut short or had failures goes on. Repeating a whole one redoes what may have changed unseen."""
    starts_over = _is_whole(folder) or (cells[0].config["overwrite"] and (folder / RESULTS).exists())
    return {Path(cell.folder).name for cell in cells if cell.is_finished() and (cell.may_reuse or not starts_over)}
