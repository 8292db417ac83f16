"""One cell of a sweep: fit, tune, predict, score."""

import logging
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from ..config.instantiating import Config
from ..evaluation import scoring
from ..evaluation.counts import Counts
from ..evaluation.metrics import main_metric
from ..evaluation.schemes import scheme_named
from ..evaluation.signature import CUT_DOWN, LEAKED, LENGTH, Signature, pairs_fingerprint
from ..exceptions import InputError
from ..results.record import Measurements, Prediction
from ..storage.costs import costed
from .fitting import fit_for_test, fit_model
from .inputs import Inputs, load_inputs
from .measuring import counts_and_losses, measure
from .memory import forget_peak
from .protocols import trains_on_test_text
from .tracing import added
from .weighting import RATE

log = logging.getLogger(__name__)
_FOLDS = 3


def run_cell(config: Config, model_config: Callable[[str], Config]) -> tuple[Measurements, list[Prediction]]:
    """The measurements, and a row for each test sentence."""
    inputs, scheme = load_inputs(config), scheme_named(config["scheme"])
    if not inputs.errors.test:
        raise InputError("split.test=0 leaves no sentence to test on")
    forget_peak()
    with costed() as cost:
        model, training, strict_threshold = fit_for_test(config, inputs, model_config)
    judge = inputs.errors.filtered_by
    if judge and any(_are_same_weights(judge, weights) for weights in training.pretrained):
        training.notes.append(f"{judge['checkpoint']} also chose this set's errors, so these scores flatter it")
        log.warning("%s", training.notes[-1])
    measurements, rows = measure(model, inputs, scheme, strict_threshold)
    measurements |= Measurements(
        signature=str(_signature(config, inputs, bool(training.pretrained))),
        fit_seconds=cost.seconds,
        device=", ".join(training.devices) or "cpu",
        training_sentences=len(inputs.train),
        pretrained=training.pretrained,
        word_lists=training.word_lists,
        model_notes=list(dict.fromkeys(training.notes)),
    )
    if model.family:
        measurements["family"] = str(model.family)
    if training.usage:
        measurements["usage"] = dict(training.usage)
    if config["cross_validate"]:
        measurements |= _cross_validated(config, inputs, model_config)
    return measurements, rows


def _cross_validated(config: Config, inputs: Inputs, model_config: Callable[[str], Config]) -> Measurements:
    """On the tuning pairs. A model may learn them by heart, so each is judged by one that was fitted without it."""
    pairs, scheme, folds = inputs.errors.tuning, scheme_named(config["scheme"]), []
    if len(pairs) < _FOLDS:
        raise InputError(f"cross_validate=true needs at least {_FOLDS} tuning pairs, and this set has {len(pairs)}")
    for start, end in pairwise(len(pairs) * fold // _FOLDS for fold in range(_FOLDS + 1)):
        others = replace(inputs.errors, tuning=pairs[:start] + pairs[end:], test=[])
        model, _ = fit_model(config, replace(inputs, errors=others), model_config)
        folds.append(counts_and_losses(model, pairs[start:end], inputs.train.language, scheme))
    found = Measurements(tuning_f1=Counts.total(counts for counts, _ in folds).metric(main_metric(model.corrects)))
    if losses := [losses for _, losses in folds if losses]:
        found["tuning_losses"] = added(losses)
    return found


def _are_same_weights(first: dict[str, str], second: dict[str, str]) -> bool:
    return first["revision"] == second["revision"] or Path(first["checkpoint"]).name == Path(second["checkpoint"]).name


def _signature(config: Config, inputs: Inputs, is_pretrained: bool) -> Signature:
    rate = config["split"].get(RATE)
    return Signature(
        set=(f"at-{rate:g}-" if rate else "")
        + (CUT_DOWN if inputs.is_cut_down else "")
        + inputs.errors.fingerprint[:LENGTH],
        test=pairs_fingerprint((pair.source, pair.references, pair.weight) for pair in inputs.errors.test),
        train=(LEAKED if trains_on_test_text(config) else "") + inputs.train.fingerprint[:LENGTH],
        pretrained="yes" if is_pretrained else "no",
        language=inputs.train.language.code,
        scheme=config["scheme"],
        scorer=str(scoring.VERSION),
        generator=str(inputs.errors.generator or "none"),
    )
