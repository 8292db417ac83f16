"""The cells of a saved run, scored again from their predictions."""

import json
import logging
import os
from collections.abc import Sequence
from contextlib import AbstractContextManager, chdir
from functools import cached_property, partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from ..evaluation import scoring
from ..evaluation.counts import Counts, figures_of
from ..evaluation.metrics import metric_names
from ..evaluation.signature import Signature
from ..exceptions import InputError
from ..migrations import migrated_result, migrated_settings
from ..storage.cache import cached
from ..storage.digests import file_digest
from ..text.files import read_text
from ..validation import existing_path
from .files import CELL_CONFIG, CELL_RESULT, PREDICTIONS, REQUEST, RESULTS, cell_folders, read_predictions, read_results
from .record import Figures, Prediction, corrects, figure
from .rescoring import Rescored, fingerprint_of
from .result import Result

log = logging.getLogger(__name__)
_ROUNDING = 1e-9
_MEASURED = {"detection", "correction", "sentences_per_second"}  # of every finished cell


class SavedCell(Result):
    """Its files are read only when they are needed."""

    def __init__(self, folder: Path, stored: Figures, uses_cache: bool = False) -> None:
        self.path, self.stored, self._uses_cache = folder, migrated_result(dict(stored)), uses_cache

    @cached_property
    def record(self) -> Figures:  # type: ignore[override]
        """With the figures of today's scorer."""
        if self.stored["status"] != "ok" or self._is_current:
            return self.stored
        return {**self.stored, **figures_of(self.sentence_counts, corrects(self.stored)), "intervals": {}}

    @cached_property
    def rows(self) -> list[Prediction]:  # type: ignore[override]
        return read_predictions(self.path)

    @cached_property
    def config(self) -> dict[str, Any]:  # type: ignore[override]
        return migrated_settings(self.config_as_written)

    @cached_property
    def config_as_written(self) -> dict[str, Any]:
        try:
            config = yaml.safe_load(read_text(self.path / CELL_CONFIG))
        except yaml.YAMLError:
            config = None
        if not isinstance(config, dict) or not {"model", "lexicon", "analyser"} <= config.keys():
            raise InputError(f"{self.path / CELL_CONFIG}: not a cell's config")
        return {str(key): value for key, value in config.items()}

    @cached_property
    def request(self) -> dict[str, Any]:
        """What the whole run was asked. A cell that was copied out of its run has lost it."""
        try:
            return dict(json.loads((self.path.resolve().parent.parent / REQUEST).read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}

    def where_it_started(self) -> AbstractContextManager[None]:
        """Enters the folder that the relative paths of its config start from, if that is known and still there."""
        folder = str(self.request.get("started_in", ""))
        return chdir(folder if os.access(folder, os.X_OK) and Path(folder).is_dir() else ".")

    @cached_property
    def _signed(self) -> Signature:
        try:
            return Signature.parse(self.stored["signature"])
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise InputError(f"{self.path / CELL_RESULT}: its signature cannot be read") from error

    @property
    def _is_current(self) -> bool:
        return bool(self._signed.test) and scoring.is_current(self._signed.scorer)

    @cached_property
    def signature(self) -> Signature:  # type: ignore[override]
        """As today's scorer would sign it, since that is what scores it here."""
        test = self._signed.test or fingerprint_of(self.rows)
        return self._signed._replace(test=test, scorer=str(scoring.VERSION))

    @property
    def trained_on_test_text(self) -> bool:
        """Unlike `saw_test_text`, it does not take the record's word for it."""
        return self.saw_test_text or bool(self.config.get("split", {}).get("test_text_in_training"))

    @cached_property
    def _scored(self) -> Rescored:
        inputs = self.signature, corrects(self.stored)
        build = partial(Rescored.build, self.path, *inputs)
        return cached(Rescored, [file_digest(self.path / PREDICTIONS), *inputs], build) if self._uses_cache else build()

    @property
    def targets(self) -> list[str]:  # type: ignore[override]
        return self._scored.targets

    @cached_property
    def counts(self) -> np.ndarray:  # type: ignore[override]
        return np.array(self._scored.counts)

    @cached_property
    def sentence_counts(self) -> list[Counts]:
        return [Counts(*row) for row in self._scored.counts]

    def check(self) -> None:
        """That every figure which the record claims, in the cell's folder and in the run's, is what it earned.

        An earlier scorer may have counted otherwise, which is no fault of the run.
        """
        unweighted = Counts.total(map(Counts.unweighted, self.sentence_counts))
        earned = unweighted._asdict() | {name: self.total.metric(name) for name in metric_names(corrects(self.record))}
        claims: dict[Path, Sequence[Figures]] = {self.path / CELL_RESULT: [self.stored]}
        if (whole := self.path.resolve().parent.parent / RESULTS).exists():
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
        if cell.stored["status"] == "ok" and not cell.stored.keys() >= _MEASURED:
            raise InputError(f"{cell.path / CELL_RESULT}: not a spellbench result")
    return cells
