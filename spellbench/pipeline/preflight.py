"""What is checked of every cell before the first one runs."""

from collections.abc import Sequence

from ..analysis.lexicons import LexiconSources
from ..config.instantiating import Config
from ..download.missing import require_data
from ..evaluation.schemes import scheme_named
from ..exceptions import InputError
from ..model import Model
from .corpora import NO_CORPUS
from .corpus_use import with_corpus_use
from .fitting import new_model
from .inputs import READS_CORPUS, check_files, check_settings, is_generated, without_unused_corpus
from .settings import RunSettings


def check_cells(configs: Sequence[Config], config_dir: str | None) -> list[Model]:
    """Returns the models, unfitted. Missing data is asked about once for all the cells."""
    for config in configs:
        scheme_named(config["scheme"])
        RunSettings.among(config)
    if any("scorer" in config for config in configs) and not any("scorer" in config["model"] for config in configs):
        raise InputError(f"model={configs[0]['model'].get('name')} takes no scorer; model=channel does")
    return list(map(_checked_model, with_their_data(configs, config_dir)))


def with_their_data(configs: Sequence[Config], config_dir: str | None) -> list[Config]:
    """Asks for what is missing, and returns the configs without a corpus where none is used."""
    configs = list(map(with_corpus_use, configs))
    # Whether a set lacks tuning pairs, which are then generated in the corpus, shows only once it is there.
    surely = [c if c.get(READS_CORPUS, True) or is_generated(c) else c | {"corpus": NO_CORPUS} for c in configs]
    require_data(surely, config_dir)
    if (configs := list(map(without_unused_corpus, configs))) != surely:
        require_data(configs, config_dir)
    return configs


def _checked_model(config: Config) -> Model:
    check_settings(config)
    model = new_model(config["model"])
    LexiconSources(**config["lexicon"]).fingerprint  # noqa: B018 - reads the files, so a missing one is found
    check_files(config)
    return model
