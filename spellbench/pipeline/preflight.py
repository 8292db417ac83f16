"""What is checked of every cell before the first one runs."""

from ..analysis.lexicons import LexiconSources
from ..config.instantiating import Config
from ..evaluation.schemes import scheme_named
from ..validation import check_flag, check_number
from .fitting import new_model
from .inputs import check_files, check_settings


def check_cell(config: Config) -> None:
    scheme_named(config["scheme"])
    check_settings(config)
    for flag in ("overwrite", "reuse", "isolate"):
        check_flag(flag, config[flag])
    for limit, least in (("timeout", 0.001), ("max_memory_gb", 0.001), ("threads", 1)):
        if config[limit] is not None:
            check_number(limit, config[limit], least, whole=limit == "threads")
    new_model(config["model"])
    LexiconSources(**config["lexicon"]).fingerprint  # noqa: B018 - reads the files, so a missing one is found
    check_files(config)
