"""Which model `check` uses, and on what it is fitted."""

from collections.abc import Sequence

import numpy as np

from ..config.composing import compose, configs, model_config, resolved, single_choices
from ..config.instantiating import Config
from ..data.encoded import EncodedText
from ..evaluation.schemes import scheme_named
from ..exceptions import InputError
from ..languages.language import Language
from ..model import Model, Training
from ..pipeline.fitting import fit_and_tune, fit_model
from ..pipeline.inputs import forget_inputs, load_inputs, untuned_inputs
from ..pipeline.preflight import check_cells
from .two_models import RescoredRealWords

DEFAULT_MODEL = "cascade-everyday"
MODEL_FOR_OTHER_TEXT = "cascade-light"  # which learns its weights, for another language, corpus or lexicon
_OTHER_TEXT = ("language", "corpus", "lexicon", "errors", "dataset", "split", "pool")
_RESCORED_TUNING = 400  # sentences
_OPENING_SHARE, _LEAST_OPENINGS = 0.1, 2


def fitted_model(
    name: str | None, overrides: Sequence[str], rescorer: str | None, config_dir: str | None
) -> tuple[Model, Training]:
    groups = {override.lstrip("+~").partition("=")[0].partition(".")[0] for override in overrides}
    name = name or (DEFAULT_MODEL if groups.isdisjoint(_OTHER_TEXT) else MODEL_FOR_OTHER_TEXT)
    quicker = [f"split.max_tuning={_RESCORED_TUNING}"] if rescorer else []
    forget_inputs()
    with configs(config_dir):
        config = resolved(compose(single_choices(["experiment=check", f"model={name}", *quicker, *overrides])))
        if rescorer:
            if "rescorer" not in config["model"]:
                raise InputError(f"--rescorer goes with a cascade, and {name} takes none")
            config["model"]["rescorer"] = rescorer
        _leave_out_homophones_if_unknown(config)
        check_cells([config], config_dir)
        has_weights = bool(config["model"].get("weights"))
        inputs = untuned_inputs(config) if has_weights else load_inputs(config)
        model, training = fit_model(config, inputs, model_config)
        if has_weights and config["model"].get("rescorer"):
            plain = fit_and_tune(config["model"] | {"rescorer": None}, training, scheme_named(config["scheme"]))
            model = RescoredRealWords(plain, model, training.lexicon)
        return model, training


def _leave_out_homophones_if_unknown(config: Config) -> None:
    errors = config["errors"]
    if errors["name"] == "everyday" and not Language(**config["language"]).lines("homophones.txt"):
        errors["kinds"].pop("homophone", None)


def sentence_openers(training: Training) -> set[str]:
    """The function words, and the words that often open a sentence of the corpus."""
    text = training.corpus.derive(EncodedText)
    starts = text.offsets[:-1][np.diff(text.offsets) > 0]
    openings = np.bincount(text.ids[starts], minlength=len(text.forms))
    usual = np.flatnonzero((openings >= _LEAST_OPENINGS) & (openings >= _OPENING_SHARE * text.counts))
    return {*training.language.function_words, *(text.forms[word] for word in usual.tolist())}
