"""Keeping a finished cell in the cache, where all that decides it can be put in the key."""

from collections.abc import Callable
from dataclasses import dataclass, fields

from hydra.utils import get_object

from ..analysis.lexicons import LexiconSources
from ..building import Config
from ..storage.cache import cached
from ..storage.digests import code_digest, package_version
from ..storage.parts import Part
from .cell import Record, run_cell
from .inputs import load_inputs
from .overrides import PATH_KEYS

# Settings whose value stands for more than the config shows: files, weights and other models.
_OUTSIDE = {*PATH_KEYS, "experts", "model"}
_PACKAGES = ("numpy", "scipy", "scikit-learn", "torch", "simplemma", "wordfreq", "rapidfuzz", "regex", "jellyfish")


@dataclass
class FinishedCell(Part):
    measurements: Record
    rows: list[Record]


def run_or_reuse(config: Config, model_config: Callable[[str], Config]) -> tuple[Record, list[Record]]:
    nodes = config["model"], config["analyser"]
    if not (config["reuse"] and all(map(_is_self_contained, nodes))):
        return run_cell(config, model_config)
    inputs = load_inputs(config)
    modules = [node["_target_"].rpartition(".")[0] for node in nodes]
    packages = [*_PACKAGES, *get_object(config["analyser"]["_target_"]).packages]
    key = [
        [config[name] for name in ("model", "analyser", "language", "split", "seed", "scheme")],
        [inputs.train, inputs.train.language, [getattr(inputs.errors, f.name) for f in fields(inputs.errors)]],
        LexiconSources(**config["lexicon"]),
        [list(map(code_digest, modules)), list(map(package_version, packages))],
    ]
    finished = cached(FinishedCell, key, lambda: FinishedCell(*run_cell(config, model_config)))
    return finished.measurements, finished.rows


def _is_self_contained(node: Config) -> bool:
    """A user's own class may read anything, so only ours qualify."""
    return node["_target_"].startswith("spellbench.") and all(node.get(key) is None for key in _OUTSIDE)
