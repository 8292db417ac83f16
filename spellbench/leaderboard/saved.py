"""The cells of a saved run, scored again from their predictions."""

import json
import logging
import os
from contextlib import AbstractContextManager, chdir
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException
from yaml import YAMLError

from ..config.instantiating import Config
from ..evaluation import scoring
from ..evaluation.counts import Counts
from ..evaluation.metrics import metric_names
from ..evaluation.signature import LEAKED, Signature, pairs_fingerprint
from ..exceptions import InputError
from ..reporting.figures import corrects, figure
from ..results.files import (
    CELL_CONFIG,
    CELL_RESULT,
    PREDICTIONS,
    REQUEST,
    RESULTS,
    cell_folders,
    read_predictions,
    read_results,
)
from ..results.record import LEAK_MARK, Prediction, Result, references_of
from ..results.rescoring import counts_of
from ..text.files import read_text
from ..validation import existing_path

log = logging.getLogger(__name__)
_ROUNDING = 1e-9


@dataclass(frozen=True)
class SavedCell:
    folder: Path
    record: Result

    @cached_property
    def rows(self) -> list[Prediction]:
        return read_predictions(self.folder)

    @cached_property
    def config(self) -> Config:
        try:
            config = OmegaConf.to_container(OmegaConf.create(read_text(self.folder / CELL_CONFIG)))
        except (YAMLError, OmegaConfBaseException, AssertionError):
            config = None
        if not isinstance(config, dict) or not {"model", "lexicon", "analyser"} <= config.keys():
            raise InputError(f"{self.folder / CELL_CONFIG}: not a cell's config")
        return {str(key): value for key, value in config.items()}

    @cached_property
    def request(self) -> dict[str, Any]:
        """What the whole run was asked. A cell that was copied out of its run has lost it."""
        try:
            return dict(json.loads((self.folder.resolve().parent.parent / REQUEST).read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}

    def where_it_started(self) -> AbstractContextManager[None]:
        """Enters the folder that the relative paths of its config start from, if that is known and still there."""
        folder = str(self.request.get("started_in", ""))
        return chdir(folder if os.access(folder, os.X_OK) and Path(folder).is_dir() else ".")

    @cached_property
    def _signed(self) -> Signature:
        try:
            return Signature.parse(self.record["signature"])
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise InputError(f"{self.folder / CELL_RESULT}: its signature cannot be read") from error

    @cached_property
    def signature(self) -> Signature:
        """As today's scorer would sign it, since that is what scores it here."""
        test = pairs_fingerprint((row["source"], references_of(row), row.get("weight", 1)) for row in self.rows)
        if self._signed.test not in ("", test):
            raise InputError(f"{self.folder / PREDICTIONS}: these are not the test sentences that its signature names")
        return self._signed._replace(test=test, scorer=str(scoring.VERSION))

    @property
    def trained_on_test_text(self) -> bool:
        is_marked = self._signed.train.startswith(LEAKED) or str(self.record["model"]).endswith(LEAK_MARK)
        return is_marked or bool(self.config.get("split", {}).get("test_text_in_training"))

    @cached_property
    def counts(self) -> list[Counts]:
        return counts_of(self.folder, self.rows, self.signature.scheme, corrects(self.record))

    def check(self) -> None:
        """That every figure which the record claims, in the cell's folder and in the run's, is what it earned.

        An earlier scorer may have counted otherwise, which is no fault of the run.
        """
        total, unweighted = Counts.total(self.counts), Counts.total(map(Counts.unweighted, self.counts))
        earned = unweighted._asdict() | {name: total.metric(name) for name in metric_names(corrects(self.record))}
        claims = {self.folder / CELL_RESULT: [self.record]}
        if (whole := self.folder.resolve().parent.parent / RESULTS).exists():
            claims[whole] = [row for row in read_results(whole) if row.get("cell") == self.record.get("cell")]
        for path, records in claims.items():
            for record, (name, value) in product(records, earned.items()):
                claimed = figure(record, name)
                if claimed is None or (isinstance(claimed, int | float) and abs(claimed - value) < _ROUNDING):
                    continue
                if scoring.is_current(self._signed.scorer):
                    raise InputError(f"{path}: {record['model']} claims {name} {claimed}, but earned {value:.6g}")
                message = "%s: scorer %s gave %s %s; today's gives %.6g, and its figures are used"
                log.warning(message, path, self._signed.scorer, name, claimed, value)
                return


def saved_cells(path: str | Path) -> list[SavedCell]:
    """Of a run's folder, a cell's folder, or a file in either. Failed cells too."""
    path = existing_path(path)
    folder = path if path.is_dir() else path.parent
    folders = [folder] if (folder / CELL_RESULT).exists() else cell_folders(folder)
    if not folders or (path.is_file() and path.name not in (RESULTS, CELL_RESULT, PREDICTIONS)):
        raise InputError(f"{path}: not the output of `spellbench run`, or of one of its cells")
    cells = [SavedCell(cell, record) for cell in folders for record in read_results(cell / CELL_RESULT)]
    for cell in cells:
        if (
            cell.record["status"] == "ok"
            and not {"detection", "correction", "sentences_per_second"} <= cell.record.keys()
        ):
            raise InputError(f"{cell.folder / CELL_RESULT}: not a spellbench result")
    return cells
