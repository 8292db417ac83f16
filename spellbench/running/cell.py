"""One cell of a sweep: fit, tune, predict, score."""

import logging
import math
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..analysis.lexicons import LexiconSources
from ..building import Config, build
from ..evaluation import scoring
from ..evaluation.counts import Counts
from ..evaluation.schemes import Scheme, scheme_named
from ..model import Example, Model, Training
from ..problems import InputError
from .inputs import Inputs, check_files, check_settings, load_inputs
from .predicting import accepted, apply_findings, predict, tune_threshold

log = logging.getLogger(__name__)
Record = dict[str, Any]
PREDICTIONS_FORMAT = 1


def check_cell(config: Config) -> None:
    scheme_named(config["scheme"])
    check_settings(config)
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
    started = time.perf_counter()
    model, training = fit_model(config, inputs, model_config)
    fit_seconds = time.perf_counter() - started
    judge = inputs.errors.filtered_by
    if judge and any(_are_same_weights(judge, weights) for weights in training.pretrained):
        training.notes.append(f"{judge['checkpoint']} also chose this set's errors, so these scores flatter it")
        log.warning("%s", training.notes[-1])
    measurements, rows = _test(model, inputs, scheme)
    return {
        "signature": _signature(config, inputs, bool(training.pretrained)),
        **measurements,
        "fit_seconds": fit_seconds,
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


def _test(model: Model, inputs: Inputs, scheme: Scheme) -> tuple[Record, list[Record]]:
    language, pairs = inputs.train.language, inputs.errors.test
    threshold = -math.inf if model.threshold is None else model.threshold
    started = time.perf_counter()
    found = predict(model, [language.sentence(pair.source, pair.document) for pair in pairs], "testing")
    seconds = time.perf_counter() - started

    counts, rows = [], []
    for pair, findings in zip(pairs, found, strict=True):
        kept = sorted(accepted(findings, threshold))
        output = apply_findings(pair.source, kept, language)
        counts.append(scoring.Reference(pair.source, pair.target, scheme).score(*output, corrects=model.corrects))
        rows.append(
            {
                "format": PREDICTIONS_FORMAT,
                "id": pair.id,
                "document": pair.document,
                "source": pair.source,
                "target": pair.target,
                "prediction": output.text,
                "findings": [finding._asdict() for finding in kept],
            }
        )
    return {
        **Counts.total(counts).metrics(model.corrects),
        "sentences_per_second": len(pairs) / seconds,
        "threshold": threshold if math.isfinite(threshold) else None,
    }, rows


def _signature(config: Config, inputs: Inputs, is_pretrained: bool) -> str:
    parts = {
        "set": inputs.errors.fingerprint[:10],
        "train": inputs.train.fingerprint[:10],
        "pretrained": "yes" if is_pretrained else "no",
        "language": inputs.train.language.code,
        "scheme": config["scheme"],
        "scorer": scoring.VERSION,
        "generator": inputs.errors.generator or "none",
    }
    return "|".join(f"{name}:{value}" for name, value in parts.items())
