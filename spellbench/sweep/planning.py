"""From the command line and the experiment to the axes of a sweep, and to the lines that Hydra gets."""

from itertools import product
from typing import NamedTuple

from hydra.core.override_parser.types import Override
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from ..config.composing import check_group_choices, compose, group_options
from ..config.overrides import HYDRA_FOLDER_KEYS, choices_of, parse_overrides
from ..exceptions import InputError, first_line
from .stand_ins import with_stand_ins

_CELL_FOLDER = "cells/${hydra.job.num}"


class Plan(NamedTuple):
    cells: list[tuple[str, ...]]  # the overrides of each
    for_hydra: list[str]  # the overrides that make its sweeper come to the same cells, without `output`
    optimises: bool  # whether the sweeper chooses the cells by their results, so that `cells` only samples them
    warnings: list[str]  # for once the cells are checked, so that bad input still gets one line


def plan(overrides: list[Override]) -> Plan:
    """A key given by the user replaces that axis of the experiment."""
    check_group_choices(overrides)
    of_sweep = [o for o in overrides if o.key_or_group == "experiment" or o.key_or_group.startswith("hydra")]
    if swept := [o.key_or_group for o in of_sweep if o.is_sweep_override()]:
        raise InputError(f"{swept[0]} cannot be swept; give it one value")
    config = compose([str(override.input_line) for override in of_sweep], with_hydra=True)
    sweeper, given = config.hydra.sweeper, {override.key_or_group for override in overrides}
    optimises = not sweeper._target_.endswith(".BasicSweeper")

    implied = [f"output={folder}"] if (folder := _folder_in_hydras_keys(config)) else []
    implied += ["cross_validate=true"] if optimises else []
    implied += ["hydra.sweeper.direction=maximize"] if "direction" in sweeper else []  # Optuna would minimise F1
    overrides = overrides + [o for o in parse_overrides(implied, groups=()) if o.key_or_group not in given]

    params = [f"{key}={values}" for key, values in (OmegaConf.select(sweeper, "params") or {}).items()]
    axes = {override.key_or_group: override for override in parse_overrides(params, groups=())}
    warnings: list[str] = []
    if "model" in axes and "model" not in given:  # a model that the user names is never replaced
        stand_ins, warnings = with_stand_ins(axes["model"], config, overrides)
        overrides = overrides + stand_ins
    for_hydra = [_for_hydra(o, axes.get(o.key_or_group)) for o in overrides if o.key_or_group != "output"]
    # Hydra's sweeper reads the experiment's axes itself, so it must be given those that parsing has rewritten.
    replaced = {override.key_or_group for override in overrides}
    for_hydra += [str(o.input_line) for key, o in axes.items() if key not in replaced and o.input_line not in params]
    for_hydra += [f"{key}=${{output}}" for key in HYDRA_FOLDER_KEYS]
    axes |= {override.key_or_group: override for override in overrides}
    check_group_choices(list(axes.values()))
    # An interval has no list of values; a sweeper that optimises draws them later.
    cells = list(product(*(choices_of(axis) for axis in axes.values() if not axis.is_interval_sweep())))
    if not cells:
        raise InputError("this sweep has no cells: one of its ranges or patterns is empty")
    return Plan(cells, for_hydra, optimises, warnings)


def _folder_in_hydras_keys(config: DictConfig) -> str | None:
    """An experiment's file may name the output folder as any Hydra application's would."""
    written = OmegaConf.to_container(config.hydra)
    assert isinstance(written, dict)
    if written["sweep"]["subdir"] != _CELL_FOLDER:
        raise InputError("hydra.sweep.subdir cannot be set: results are gathered from the folders cells/N")
    for key in HYDRA_FOLDER_KEYS:
        if written[key.split(".")[1]]["dir"] != "${output}":
            try:
                return str(OmegaConf.select(config, key))
            except OmegaConfBaseException as error:
                raise InputError(f"{key}: {first_line(error)}") from error
    return None


def _for_hydra(override: Override, replaced: Override | None) -> str:
    """Its sweeper tells axes apart by their keys with the prefix, so a replacement must be spelled alike."""
    line = str(override.input_line)
    if replaced is not None and not override.is_delete():
        return f"{replaced.get_key_element()}={line.partition('=')[2]}"
    # It first applies values to each group's default choice, which may lack a key that the cells have.
    is_value = "." in override.key_or_group and not group_options(override.key_or_group)
    return f"++{line.lstrip('+')}" if is_value and not line.lstrip("+").startswith(("~", "hydra")) else line
