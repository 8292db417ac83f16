"""A run: check every cell, hand them to Hydra's sweeper and launcher, and gather the results."""

import logging
import traceback
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from hydra.core.global_hydra import GlobalHydra

from ..config.composing import CONFIG_NAME, configs, make_importable
from ..config.overrides import only_says_how, parse_overrides
from ..exceptions import InputError, ModelError, first_line
from ..pipeline.inputs import forget_inputs
from ..reporting.console import expect_rows
from ..reporting.layout import Table
from ..reporting.run_report import write_reports
from ..results.files import CELLS, gather_results
from ..results.overrides import grouped, row_name, swept_keys
from ..results.record import Record
from ..text.display import printable
from ..text.files import write_atomically
from .cell import Cell
from .checking import checked_configs, varying_overrides
from .folder import LAUNCHER_TRACEBACK, choose_folder, claimed
from .hydra_job import HydraJob, stop_worker
from .keys import key_parts
from .planning import Plan, plan
from .reuse import cached_keys, what_changed

log = logging.getLogger(__name__)


class Run(NamedTuple):
    folder: Path
    records: list[Record]
    tables: list[Table]  # those that the command prints


def run(arguments: Sequence[str] = (), config_dir: str | None = None) -> Run:
    """Fit, tune and score systems, and write the output folder, as `spellbench run` does.

    Args:
        arguments: Hydra overrides, such as `["model=trigram,reranker", "dataset=en-zesch"]`.
        config_dir: a folder with your own configs and their modules.

    Returns:
        The output `folder`, and its `records`: a dictionary for each cell. A cell that failed has the `status`
        "failed" and an `error`, and raises nothing.

    Raises:
        InputError: if a setting or a file is wrong, or named data is missing. No cell has run then.
    """
    forget_inputs()
    with configs(config_dir):
        overrides = parse_overrides(arguments)
        planned = plan(overrides)
        cell_configs = checked_configs(planned.cells, config_dir)
        request = sorted(str(o.input_line) for o in overrides if not only_says_how(o.key_or_group))
        folder = choose_folder(cell_configs[0], request)
        cells = [
            Cell.of(config, lines, folder.absolute() / CELLS / str(number))
            for number, (config, lines) in enumerate(zip(cell_configs, planned.cells, strict=True))
        ]
        swept = swept_keys([cell.identity for cell in cells])
        swept += [o.key_or_group for o in overrides if o.is_interval_sweep()]  # a sweeper draws their values later
        forget_inputs()  # the cells read the corpus in a process of their own, and it need not be in memory twice
        with claimed(folder, request, cells, config_dir and str(config_dir)) as waiting:
            for warning in planned.warnings:
                log.warning("%s", warning)
            if len(waiting) < len(cells):
                log.info("%d of %d cells are finished already in %s", len(cells) - len(waiting), len(cells), folder)
            unfinished = _launch(planned, waiting, swept, folder, config_dir) if waiting or planned.optimises else []
            records = gather_results(folder, unfinished)
            tables = write_reports(folder, records, cell_configs[0]["paper"])
    return Run(folder, records, tables)


def _launch(planned: Plan, cells: list[Cell], swept: list[str], folder: Path, config_dir: str | None) -> list[Record]:
    """If the launcher gives up, records for the cells that have none. They may still be running, so none is saved."""
    _explain_cache_misses(cells, swept)
    expect_rows([cell.identity for cell in cells], swept)
    [output] = parse_overrides([f"output={folder.absolute()}"])
    job = HydraJob(make_importable(config_dir), varying_overrides(planned.cells), swept)
    driver = GlobalHydra.instance().hydra
    assert driver is not None
    try:
        driver.multirun(CONFIG_NAME, job, [*planned.for_hydra, str(output.input_line)], with_log_configuration=False)
    except InputError:
        raise
    except Exception as error:  # a lost node, a refused job: each launcher has its own types
        write_atomically(folder / LAUNCHER_TRACEBACK, "".join(traceback.format_exception(error)))
        cause = f"the launcher failed: {type(error).__name__}: {first_line(error)} (see {folder / LAUNCHER_TRACEBACK})"
        if planned.optimises:
            raise ModelError(cause) from error
        unfinished = [cell.failure(f"not finished when {cause}") for cell in cells if not cell.record()]
        if not unfinished:
            log.warning("%s", cause)
        return unfinished
    finally:
        stop_worker()
    return []


def _explain_cache_misses(cells: Sequence[Cell], swept: Sequence[str]) -> None:
    """Only where the cache has the same model on the same set, so that the user may expect it to be reused."""
    earlier = grouped(cached_keys(), lambda key: (key["model"], key["dataset"]))
    misses = [
        (cell, what_changed(key_parts(cell.config), [key["parts"] for key in namesakes]))
        for cell in cells
        if (namesakes := earlier.get((cell.identity["model"], cell.identity["dataset"])))
        and cell.may_reuse
        and not cell.is_in_cache()
    ]
    for changed, alike in grouped(misses, lambda miss: miss[1]).items():
        identity = alike[0][0].identity
        first = f"{row_name(identity, swept)} on {identity['dataset']}"
        others = f" (and {len(alike) - 1} more cells)" if alike[1:] else ""
        log.info("%s", printable(f"{first}{others} is not taken from the cache, as this changed: {changed}"))
