"""An experiment's stand-ins, for those of its models whose weights cannot be had."""

import logging

from hydra.core.override_parser.types import Override
from omegaconf import DictConfig, OmegaConf

from ..config.composing import model_config
from ..config.overrides import choices_of, parse_overrides
from ..pipeline.fitting import new_model

log = logging.getLogger(__name__)


def with_stand_ins(axis: Override, config: DictConfig) -> list[Override]:
    """The experiment's axis of models with its stand-ins in it, or nothing if none is needed."""
    stand_ins = OmegaConf.select(config, "stand_ins") or {}
    asked = [line.partition("=")[2] for line in choices_of(axis)]
    chosen = []
    for name in asked:
        cause = name in stand_ins and new_model(model_config(name)).why_unavailable()
        if cause:
            log.warning("%s, so %s takes the place of %s", cause, stand_ins[name], name)
        chosen.append(stand_ins[name] if cause else name)
    return [] if chosen == asked else parse_overrides([f"model={','.join(dict.fromkeys(chosen))}"], groups=())
