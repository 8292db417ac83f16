"""The Hydra job: one cell, in whichever process or machine the launcher chose."""

import logging
import os
import uuid
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig

from ..config.composing import make_importable, resolved, with_named_corpus
from ..pipeline.inputs import forget_inputs
from ..reporting.console import log_to_terminal, show_row
from ..text.display import printable
from .cell import Cell
from .checking import cell_name
from .supervisor import Worker, can_isolate

log = logging.getLogger(__name__)
_SHARED_VARIABLES = ("SPELLBENCH_CACHE", "SPELLBENCH_DATA", "HF_HUB_OFFLINE")
_worker: Worker | None = None
_current_run: str | None = None


@dataclass(frozen=True)
class HydraJob:
    """Takes along what a cluster's worker would not inherit from the shell that started the run."""

    config_dir: str | None
    varying: Sequence[str] = ()  # the keys that tell the cells apart
    swept: Sequence[str] = ()  # those of them that the names of the model and the set do not show
    directory: Path = field(default_factory=Path.cwd)
    variables: dict[str, str] = field(
        default_factory=lambda: {name: os.environ[name] for name in _SHARED_VARIABLES if name in os.environ}
    )
    process: int = field(default_factory=os.getpid)
    run: str = field(default_factory=lambda: uuid.uuid4().hex)

    def __call__(self, composed: DictConfig) -> float:
        """Returns the cell's F1 on the tuning pairs, for a sweeper that optimises. It must never see a test figure."""
        self._settle()
        hydra = HydraConfig.get()
        config = resolved(with_named_corpus(composed, hydra.overrides.task))
        cell = Cell.of(config, hydra.overrides.task, Path(hydra.runtime.output_dir))
        if not cell.is_finished():
            cell.begin()
            if cell.config["isolate"] and can_isolate(cell) and not cell.is_in_cache():
                self._worker_for(cell).run(cell)
            else:
                cell.carry_out()
        record = cell.record()
        if record is None or record["status"] != "ok":
            if record and self.varying:
                name = cell_name(int(Path(cell.folder).name), record["overrides"], self.varying)
                log.warning("%s", printable(f"{name} failed: {record['error']}"))
            return 0.0
        show_row(record, self.swept)
        return record.get("tuning_f1", 0.0)

    def _settle(self) -> None:
        global _current_run
        log_to_terminal()
        if _current_run != self.run:  # a launcher may keep its processes from one run to the next
            _current_run = self.run
            if os.getpid() != self.process:
                stop_worker()
            if Path.cwd() != self.directory and self.directory.is_dir():
                os.chdir(self.directory)
            os.environ.update(self.variables)
            make_importable(self.config_dir)

    def _worker_for(self, cell: Cell) -> Worker:
        global _worker
        if _worker is None or not _worker.is_alive or _worker.threads != cell.config["threads"]:
            stop_worker()
            _worker = Worker(self.config_dir, cell.config["threads"])
        return _worker


def stop_worker() -> None:
    """And drop the data that this process read, which may change before the next run."""
    if _worker is not None:
        _worker.stop()
    forget_inputs()
