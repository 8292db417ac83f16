"""One cell of a sweep: fit, tune, predict, score."""

import logging
from collections.abc import Callable
from pathlib import Path

from ..analysis.lexicons import LexiconSources
from ..building import Config, build
from ..evaluation import scoring
from ..evaluation.schemes import scheme_named
from ..evaluation.signature import LENGTH, Signature, pairs_fingerprint
from ..model import Example, Model, Training
from ..problems import InputError, check_flag, check_number
from ..reporting.results import Record
from ..storage.costs import costed
from .inputs import Inputs, check_files, check_settings, load_inputs
from .memory import forget_peak
from .predicting import tune_threshold
from .testing import measure

log = logging.getLogger(__name__)


def check_cell(config: Config) -> None:
    scheme_named(config["scheme"])
    check_settings(config)
    for flag in ("overwrite", "reuse", "isolate"):
        check_flag(flag, config[flag])
    for limit, least in (("timeout", 0.001), ("max_memory_gb", 0.001), ("threads", 1)):
        if config[limit] is not None:
            check_number(limit, config[limit], least, whole=limit == "threads")
    _new_model(config["model"])
    LexiconSources(**config["lexicon"]).fingerprint  # noqa: B018 - reads the files, so a missing one is found
    check_files(config)


def fit_model(config: Config, inputs: Inputs, model_config: Callable[[str], Config]) -> tuple[Model, Training]:
    """Fitted, and with its threshold set. `model_config` looks a model up by name."""
    language, scheme = inputs.train.language, scheme_named(config["scheme"])

    def fit(node: Config) -> Model:
        model = _new_model(node)
        model.fit(training)
        if model.threshold is None:
            model.threshold = tune_threshold(model, training.tuning, scheme, language)
        return model

    training = Training(
        corpus=inputs.train,
        tuning=[
            Example(language.sentence(pair.source, pair.document), pair.target, scheme.edits(pair.source, pair.target))
            for pair in inputs.errors.tuning
        ],
        seed=config["seed"],
        get_analyser=inputs.get_analyser,
        lexicon_sources=LexiconSources(**config["lexicon"]),
        fit_member=lambda name: fit(_member(config["model"], name, model_config)),
    )
    return fit(config["model"]), training


def run_cell(config: Config, model_config: Callable[[str], Config]) -> tuple[Record, list[Record]]:
    """The measurements, and a row for each test sentence."""
    inputs, scheme = load_inputs(config), scheme_named(config["scheme"])
    if not inputs.errors.test:
        raise InputError("split.test=0 leaves no sentence to test on")
    forget_peak()
    with costed() as cost:
        model, training = fit_model(config, inputs, model_config)
    judge = inputs.errors.filtered_by
    if judge and any(_are_same_weights(judge, weights) for weights in training.pretrained):
        training.notes.append(f"{judge['checkpoint']} also chose this set's errors, so these scores flatter it")
        log.warning("%s", training.notes[-1])
    measurements, rows = measure(model, inputs, scheme)
    return {
        "signature": str(_signature(config, inputs, bool(training.pretrained))),
        **measurements,
        "fit_seconds": cost.seconds,
        "training_sentences": len(inputs.train),
        "pretrained": training.pretrained,
        "data_notes": inputs.errors.notes,
        "model_notes": list(dict.fromkeys(training.notes)),
    }, rows


def _are_same_weights(first: dict[str, str], second: dict[str, str]) -> bool:
    return first["revision"] == second["revision"] or Path(first["checkpoint"]).name == Path(second["checkpoint"]).name


def _new_model(node: Config) -> Model:
    model = build("model", node)
    if not isinstance(model, Model):
        raise InputError(f"model: {node['_target_']} is not a spellbench.Model")
    return model


def _member(owner: Config, name: str, model_config: Callable[[str], Config]) -> Config:
    node = model_config(name)
    if node["_target_"] == owner["_target_"]:
        raise InputError(f"model: {name} cannot be a member of its own kind of model")
    return node


def _signature(config: Config, inputs: Inputs, is_pretrained: bool) -> Signature:
    return Signature(
        set=inputs.errors.fingerprint[:LENGTH],
        test=pairs_fingerprint((pair.source, pair.target) for pair in inputs.errors.test),
        train=inputs.train.fingerprint[:LENGTH],
        pretrained="yes" if is_pretrained else "no",
        language=inputs.train.language.code,
        scheme=config["scheme"],
        scorer=str(scoring.VERSION),
        generator=str(inputs.errors.generator or "none"),
    )
