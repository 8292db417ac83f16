"""A cell with its folder: what is asked of a worker, and the files that it leaves."""

import traceback
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import NamedTuple, Self, cast

from omegaconf import OmegaConf

from ..config.composing import model_config
from ..config.ids import id_of, with_ids
from ..config.instantiating import Config
from ..config.overrides import shown_overrides
from ..evaluation.signature import LEAKED, Signature
from ..exceptions import InputError, ModelError, first_line
from ..pipeline.corpus_use import with_corpus_use
from ..pipeline.inputs import dataset_name
from ..pipeline.protocols import trains_on_test_text
from ..pipeline.running import run_cell
from ..results.files import (
    CELL_CONFIG,
    CELL_RESULT,
    PREDICTIONS,
    REQUEST,
    read_results,
    write_predictions,
    write_results,
)
from ..results.record import LEAK_MARK, Identity, Record
from ..storage.cache import cached, entry_folder
from ..storage.journal import keeping_journal
from ..text.files import write_atomically
from .keys import cell_key, is_covered_by_key, key_parts, runs_outside_code
from .reuse import FinishedCell
from .watching import are_unchanged, noting_files

_TRACEBACK, _FILES_READ = "traceback.txt", "files-read.json"
_SYSTEM_GROUPS = ("model", "scorer", "analyser")
CELL_FILES = (CELL_RESULT, CELL_CONFIG, PREDICTIONS, _TRACEBACK, _FILES_READ, "scored-*.jsonl")  # all that it writes


class Cell(NamedTuple):
    config: Config
    folder: str
    identity: Identity

    @classmethod
    def of(cls, config: Config, overrides: Sequence[str], folder: Path) -> Self:
        config, shown = with_corpus_use(config), shown_overrides(overrides)
        if "scorer" not in config["model"]:  # it is swept beside model=channel, and these do not apply to it
            shown = {key: value for key, value in shown.items() if key.partition(".")[0] != "scorer"}
        model = str(config["model"].get("name") or shown.get("model") or id_of(config["model"]["_target_"]))
        identity = Identity(
            model=model + LEAK_MARK if trains_on_test_text(config) else model,
            dataset=dataset_name(config),
            seed=config["seed"],
            status="ok",
            cell=f"{folder.parent.name}/{folder.name}",
            overrides=shown,
            key=cell_key(config),
        )
        return cls(config, str(folder), identity)

    def record(self) -> Record | None:
        """What an attempt at this very cell left in the folder."""
        try:
            [record] = read_results(Path(self.folder, CELL_RESULT))
        except (InputError, ValueError):
            return None
        return record if record.get("key") == self.identity["key"] else None

    def is_finished(self) -> bool:
        """Whether its folder holds a whole result that still stands."""
        record, predictions = self.record(), Path(self.folder, PREDICTIONS)
        if record is None or record["status"] != "ok" or not predictions.exists():
            return False
        if runs_outside_code(self.config) and not are_unchanged(Path(self.folder, _FILES_READ)):
            return False
        return predictions.read_bytes().count(b"\n") == record["sentences"]

    @property
    def journal(self) -> Path:
        """What it has scored so far. The key is in its name, so that no other cell takes it up."""
        return Path(self.folder, f"scored-{self.identity['key']}.jsonl")

    @property
    def may_reuse(self) -> bool:
        return bool(self.config["reuse"]) and is_covered_by_key(self.config)

    def is_in_cache(self) -> bool:
        return self.may_reuse and entry_folder(FinishedCell, self.identity["key"]).exists()

    def begin(self) -> None:
        Path(self.folder).mkdir(parents=True, exist_ok=True)
        for name in (CELL_RESULT, _TRACEBACK, _FILES_READ):
            Path(self.folder, name).unlink(missing_ok=True)
        systems = with_ids({group: self.config[group] for group in _SYSTEM_GROUPS if group in self.config})
        write_atomically(Path(self.folder, CELL_CONFIG), OmegaConf.to_yaml(self.config | systems))

    def carry_out(self) -> None:
        """A failure is recorded, so that other cells go on. The record comes last, and so marks the end."""
        is_reused = True

        def run() -> FinishedCell:
            nonlocal is_reused
            is_reused = False
            key = {
                "model": self.identity["model"],
                "dataset": self.identity["dataset"],
                "parts": key_parts(self.config),
            }
            return FinishedCell(*run_cell(self.config, model_config), key)

        try:
            with keeping_journal(self.journal):
                key = self.identity["key"]
                with self._watched():
                    finished = cached(FinishedCell, key, run, "running the model") if self.may_reuse else run()
                write_predictions(Path(self.folder), finished.rows)
                record = cast(Record, {**self.identity, **finished.measurements, "reused": is_reused})
                if Signature.parse(record["signature"]).train.startswith(LEAKED):  # a saved model's is known only now
                    record["model"] = record["model"].removesuffix(LEAK_MARK) + LEAK_MARK
                write_results(Path(self.folder, CELL_RESULT), [record])
        except (Exception, SystemExit) as error:
            self.fail_with(error)

    def _watched(self) -> AbstractContextManager[None]:
        if not runs_outside_code(self.config):
            return nullcontext()
        folder = Path(self.folder)
        return noting_files(folder / _FILES_READ, self.config, folder.parent.parent / REQUEST)

    def fail_with(self, error: BaseException) -> None:
        if isinstance(error, InputError | ModelError):
            self.fail(str(error), is_bad_input=isinstance(error, InputError))
            return
        trace = Path(self.folder, _TRACEBACK)
        write_atomically(trace, "".join(traceback.format_exception(error)))
        kind = "out of memory" if isinstance(error, MemoryError) else type(error).__name__
        self.fail(f"{kind}: {first_line(error)} (see {trace})")

    def fail(self, cause: str, is_bad_input: bool = False) -> None:
        write_results(Path(self.folder, CELL_RESULT), [self.failure(cause, is_bad_input)])

    def failure(self, cause: str, is_bad_input: bool = False) -> Record:
        return cast(Record, {**self.identity, "status": "failed", "error": cause, "bad_input": is_bad_input})
