"""What is checked of every cell before the first one runs."""

from collections.abc import Sequence

from ..analysis.lexicons import LexiconSources
from ..config.instantiating import Config
from ..download.missing import require_data
from ..evaluation.schemes import scheme_named
from ..validation import check_flag, check_number
from .fitting import new_model
from .inputs import check_files, check_settings


def check_cells(configs: Sequence[Config], config_dir: str | None) -> None:
    """Missing data is asked about once for all of them."""
    require_data(configs, config_dir)
    for config in configs:
        _check_cell(config)


def _check_cell(config: Config) -> None:
    scheme_named(config["scheme"])
    check_settings(config)
    for flag in ("overwrite", "reuse", "isolate", "cross_validate"):
        check_flag(flag, config[flag])
    for limit, least in (("timeout", 0.001), ("max_memory_gb", 0.001), ("threads", 1)):
        check_number(limit, config[limit], least, whole=limit == "threads", optional=True)
    new_model(config["model"])
    LexiconSources(**config["lexicon"]).fingerprint  # noqa: B018 - reads the files, so a missing one is found
    check_files(config)
