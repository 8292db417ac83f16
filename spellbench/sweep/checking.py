"""Checking the cells of a sweep, and saying which of them an error belongs to."""

from collections.abc import Sequence

from ..config.composing import compose_cells
from ..config.instantiating import Config
from ..config.overrides import shown_overrides
from ..exceptions import InputError
from ..pipeline.preflight import check_cells, with_their_data

Cells = Sequence[Sequence[str]]  # the overrides of each


def varying_overrides(cells: Cells) -> list[str]:
    varying = [line for line in cells[0] if any(line not in other for other in cells)]
    return list(shown_overrides(varying))


def cell_name(number: int, overrides: dict[str, str], swept: Sequence[str]) -> str:
    values = " ".join(f"{key}={overrides[key]}" for key in swept if key in overrides)
    return f"cell {number} ({values})" if values else f"cell {number}"


def checked_configs(cells: Cells, config_dir: str | None) -> list[Config]:
    """Missing data is asked about once for all of them."""
    configs: list[Config] = []
    try:
        for config in compose_cells(cells):
            configs.append(config)
    except InputError as error:
        raise _of_cell(error, len(configs), cells) from error
    with_their_data(configs, config_dir)
    try:
        check_cells(configs, config_dir)
    except InputError:
        for number, config in enumerate(configs):
            try:
                check_cells([config], config_dir)
            except InputError as error:
                raise _of_cell(error, number, cells) from error
        raise
    return configs


def _of_cell(error: InputError, number: int, cells: Cells) -> InputError:
    if len(cells) == 1:
        return InputError(str(error))
    return InputError(f"{error} [in {cell_name(number, shown_overrides(cells[number]), varying_overrides(cells))}]")
