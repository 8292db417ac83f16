"""The output folder: whose it is, and which of its cells still stand."""

import json
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from filelock import FileLock, Timeout

from ..config.instantiating import Config
from ..exceptions import InputError
from ..reporting.run_report import REPORT
from ..results.files import CELLS, FORMAT, REQUEST, RESULTS, read_results
from ..text.files import read_versioned, write_atomically
from .cell import Cell

_DEFAULT_PLACE = Path("outputs")
LAUNCHER_TRACEBACK = "launcher-traceback.txt"
_REPORTS = (RESULTS, "results.csv", "results.md", REPORT, "curve-*.svg", "multirun.yaml", LAUNCHER_TRACEBACK)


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


def _was_asked(folder: Path, request: list[str]) -> bool:
    try:
        return bool(read_versioned(folder / REQUEST, "a run's request", FORMAT).get("overrides") == request)
    except InputError:
        return False


def _is_whole(folder: Path) -> bool:
    try:
        return all(record["status"] == "ok" for record in read_results(folder / RESULTS))
    except InputError:
        return False


@contextmanager
def claimed(folder: Path, request: list[str], cells: Sequence[Cell], config_dir: str | None) -> Iterator[list[Cell]]:
    """Gives the cells that are left to run. Results are replaced only by the same command, or when asked."""
    overwrite, is_same = cells[0].config["overwrite"], _was_asked(folder, request)
    reports = [path for name in _REPORTS for path in folder.glob(name)]
    if not (is_same or overwrite) and (reports or (folder / CELLS).exists() or (folder / REQUEST).exists()):
        raise InputError(f"{folder}: holds the results of another run; choose another, or add overwrite=true")
    lock = FileLock(folder / ".lock", timeout=0)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
        kept = _standing(folder, cells) if is_same else set()
        begun = {Path(cell.folder).name for cell in cells if cell.journal.exists() and not cell.is_finished()}
        for cell_folder in folder.glob(f"{CELLS}/[0-9]*"):
            if cell_folder.name not in kept | begun:
                shutil.rmtree(cell_folder)
        for path in reports:
            path.unlink()
        content = {"format": FORMAT, "overrides": request, "config_dir": config_dir, "started_in": str(Path.cwd())}
        write_atomically(folder / REQUEST, json.dumps(content, ensure_ascii=False, indent=1))
    except Timeout as error:
        raise InputError(f"{folder}: another run is writing here now") from error
    except OSError as error:
        lock.release()
        raise _unwritable(folder, error) from error
    try:
        yield [cell for cell in cells if Path(cell.folder).name not in kept]
    finally:
        lock.release()


def _standing(folder: Path, cells: Sequence[Cell]) -> set[str]:
    """A run that was cut short or had failures goes on. Repeating a whole one redoes what may have changed unseen."""
    starts_over = _is_whole(folder) or (cells[0].config["overwrite"] and (folder / RESULTS).exists())
    return {Path(cell.folder).name for cell in cells if cell.is_finished() and (cell.may_reuse or not starts_over)}
