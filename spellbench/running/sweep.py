"""A run: check every cell, hand them to Hydra's sweeper and launcher, and gather the results."""

from collections.abc import Sequence
from datetime import datetime
from itertools import product
from pathlib import Path
from typing import NamedTuple

from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.types import Override
from omegaconf import OmegaConf

from ..building import Config
from ..problems import InputError
from ..reporting.console import expect_rows
from ..reporting.results import claim_folder, gather_results, write_reports
from .cell import Record, check_cell
from .composing import CONFIG_NAME, check_group_choices, compose, configs, group_options, resolved
from .inputs import dataset_name, forget_inputs
from .job import run_job
from .overrides import choices_of, parse_overrides


class Run(NamedTuple):
    folder: Path
    records: list[Record]
    paper: Config | None  # the published table that the experiment sets its figures beside


def run(arguments: Sequence[str] = (), config_dir: str | None = None) -> Run:
    """Do what `spellbench run` does with these overrides."""
    forget_inputs()
    with configs(config_dir):
        overrides = parse_overrides(arguments)
        cells = [resolved(compose(cell)) for cell in _cells(overrides)]
        for cell in cells:
            check_cell(cell)
        folder = _output_folder(cells[0])
        claim_folder(folder, _request(overrides), cells[0]["overwrite"])
        expect_rows([str(cell["model"].get("name", "")) for cell in cells], list(map(dataset_name, cells)))
        lines = [_unchecked(override) for override in overrides if override.key_or_group != "output"]
        [output] = parse_overrides([f"output={folder}"])
        driver = GlobalHydra.instance().hydra
        assert driver is not None
        driver.multirun(CONFIG_NAME, run_job, [*lines, str(output.input_line)], with_log_configuration=False)
    records = gather_results(folder)
    write_reports(folder, records, cells[0]["paper"])
    return Run(folder, records, cells[0]["paper"])


def _cells(overrides: list[Override]) -> list[list[str]]:
    """The overrides of each cell. A key given by the user replaces that axis of the experiment."""
    check_group_choices(overrides)
    own = [o for o in overrides if o.key_or_group == "experiment" or o.key_or_group.startswith("hydra")]
    sweeper = compose([choices_of(override)[0] for override in own], with_hydra=True).hydra.sweeper
    params = OmegaConf.select(sweeper, "params") or {}
    axes = {
        override.get_key_element(): override
        for override in [*parse_overrides([f"{key}={values}" for key, values in params.items()]), *overrides]
    }
    check_group_choices(list(axes.values()))
    # An interval has no list of values; a sweeper that optimises draws them later.
    listed = [choices_of(axis) for axis in axes.values() if not axis.is_interval_sweep()]
    return [list(cell) for cell in product(*listed)]


def _unchecked(override: Override) -> str:
    """Hydra first applies values to each group's default choice, which may lack a key that the cells have."""
    line = str(override.input_line)
    is_value = "." in override.key_or_group and not group_options(override.key_or_group)
    return f"++{line}" if is_value and not line.startswith(("+", "~", "hydra")) else line


def _request(overrides: list[Override]) -> list[str]:
    """What was asked for, without the keys that only say how or where to run it."""
    where = ("output", "overwrite", "reuse", "hydra")
    return sorted(str(o.input_line) for o in overrides if not o.key_or_group.startswith(where))


def _output_folder(config: Config) -> Path:
    if "${" in str(config["output"]):
        raise InputError(f"{config['output']}: Hydra cannot write to a folder with '${{' in its name")
    if config["output"] is not None:
        return Path(str(config["output"])).expanduser()
    stamp = datetime.now().strftime("%Y-%m-%d_%H-%M-%S")
    folder, twins = Path("outputs") / stamp, 1
    while folder.exists():
        twins += 1
        folder = folder.with_name(f"{stamp}_{twins}")
    return folder
