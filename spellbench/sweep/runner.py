"""A run: check every cell, hand them to Hydra's sweeper and launcher, and gather the results."""

import logging
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.types import Override
from omegaconf import OmegaConf

from ..config.composing import (
    CONFIG_NAME,
    check_group_choices,
    compose,
    compose_cells,
    configs,
    group_options,
    make_importable,
)
from ..config.instantiating import Config
from ..config.overrides import choices_of, only_says_how, parse_overrides
from ..exceptions import InputError, first_line
from ..pipeline.inputs import forget_inputs
from ..pipeline.preflight import check_cell
from ..reporting.console import expect_rows
from ..reporting.run_report import write_reports
from ..results.files import CELLS, gather_results
from ..results.record import Record
from .cell import Cell
from .folder import choose_folder, claimed
from .hydra_job import HydraJob, stop_worker

log = logging.getLogger(__name__)


class Run(NamedTuple):
    folder: Path
    records: list[Record]
    paper: Config | None  # the published table that the experiment sets its figures beside


def run(arguments: Sequence[str] = (), config_dir: str | None = None) -> Run:
    """Do what `spellbench run` does with these overrides."""
    forget_inputs()
    with configs(config_dir):
        overrides = parse_overrides(arguments)
        axes, passed_on = _axes(overrides)
        # An interval has no list of values; a sweeper that optimises draws them later.
        lines = list(product(*(choices_of(axis) for axis in axes if not axis.is_interval_sweep())))
        if not lines:
            raise InputError("this sweep has no cells: one of its ranges or patterns is empty")
        cell_configs = list(compose_cells(lines))
        for config in cell_configs:
            check_cell(config)
        request = sorted(str(o.input_line) for o in overrides if not only_says_how(o.key_or_group))
        folder = choose_folder(cell_configs[0], request)
        cells = [
            Cell.of(config, lines[at], folder.absolute() / CELLS / str(at)) for at, config in enumerate(cell_configs)
        ]
        with claimed(folder, request, cells):
            unfinished = _launch(passed_on, cells, folder, config_dir)
            records = gather_results(folder, unfinished)
            write_reports(folder, records, cell_configs[0]["paper"])
    return Run(folder, records, cell_configs[0]["paper"])


def _axes(overrides: list[Override]) -> tuple[list[Override], list[str]]:
    """A key given by the user replaces that axis of the experiment. Also the lines that make Hydra see it so."""
    check_group_choices(overrides)
    own = [o for o in overrides if o.key_or_group == "experiment" or o.key_or_group.startswith("hydra")]
    if swept := [o.key_or_group for o in own if o.is_sweep_override()]:
        raise InputError(f"{swept[0]} cannot be swept; give it one value")
    sweeper = compose([str(override.input_line) for override in own], with_hydra=True).hydra.sweeper
    params = [f"{key}={values}" for key, values in (OmegaConf.select(sweeper, "params") or {}).items()]
    axes = {override.key_or_group: override for override in parse_overrides(params, groups=())}
    lines = [_for_hydra(o, axes.get(o.key_or_group)) for o in overrides if o.key_or_group != "output"]
    axes |= {override.key_or_group: override for override in overrides}
    check_group_choices(list(axes.values()))
    return list(axes.values()), lines


def _for_hydra(override: Override, replaced: Override | None) -> str:
    """Its sweeper tells axes apart by their keys with the prefix, so a replacement must be spelled alike."""
    line = str(override.input_line)
    if replaced is not None and not override.is_delete():
        return f"{replaced.get_key_element()}={line.partition('=')[2]}"
    # It first applies values to each group's default choice, which may lack a key that the cells have.
    is_value = "." in override.key_or_group and not group_options(override.key_or_group)
    return f"++{line.lstrip('+')}" if is_value and not line.lstrip("+").startswith(("~", "hydra")) else line


def _launch(lines: list[str], cells: list[Cell], folder: Path, config_dir: str | None) -> list[Record]:
    """If the launcher gives up, records for the cells that have none. They may still be running, so none is saved."""
    finished = sum(cell.is_finished() for cell in cells)
    if finished:
        log.info("%d of %d cells are finished already in %s", finished, len(cells), folder)
    if finished == len(cells):
        return []
    expect_rows([cell.head["model"] for cell in cells], [cell.head["dataset"] for cell in cells])
    [output] = parse_overrides([f"output={folder.absolute()}"])
    job = HydraJob(make_importable(config_dir))
    driver = GlobalHydra.instance().hydra
    assert driver is not None
    try:
        driver.multirun(CONFIG_NAME, job, [*lines, str(output.input_line)], with_log_configuration=False)
    except InputError:
        raise
    except Exception as error:  # a lost node, a refused job: each launcher has its own types
        return [
            cell.failure(f"not finished when the launcher failed: {first_line(error)}")
            for cell in cells
            if not cell.record()
        ]
    finally:
        stop_worker()
    return []
