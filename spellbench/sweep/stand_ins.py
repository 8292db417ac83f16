"""An experiment's stand-ins, for those of its models whose weights cannot be had."""

from collections.abc import Sequence

from hydra.core.override_parser.types import Override
from omegaconf import DictConfig, OmegaConf

from ..config.composing import model_config
from ..config.overrides import choices_of, parse_overrides
from ..pipeline.fitting import new_model

_SET_THE_LANGUAGE = ("language", "corpus", "dataset")


def with_stand_ins(axis: Override, config: DictConfig, given: Sequence[Override]) -> tuple[list[Override], list[str]]:
    """The experiment's axis of models with its stand-ins, or nothing if none is needed, and a warning for each."""
    stand_ins = OmegaConf.select(config, "stand_ins") or {}
    # A model's default checkpoint follows the language.
    choices = [choices_of(override)[0] for override in given if override.key_or_group in _SET_THE_LANGUAGE]
    chosen, warnings = [], []
    for name in (line.partition("=")[2] for line in choices_of(axis)):
        cause = name in stand_ins and new_model(model_config(name, choices)).why_unavailable()
        if cause:
            warnings.append(f"{cause}, so {stand_ins[name]} takes the place of {name}")
        chosen.append(stand_ins[name] if cause else name)
    replaced = parse_overrides([f"model={','.join(dict.fromkeys(chosen))}"], groups=()) if warnings else []
    return replaced, warnings
