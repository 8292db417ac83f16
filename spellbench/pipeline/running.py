"""One cell of a sweep: fit, tune, predict, score."""

import logging
from collections.abc import Callable
from pathlib import Path

from ..config.instantiating import Config
from ..evaluation import scoring
from ..evaluation.schemes import scheme_named
from ..evaluation.signature import LENGTH, Signature, pairs_fingerprint
from ..exceptions import InputError
from ..results.record import Record
from ..storage.costs import costed
from .fitting import fit_model
from .inputs import Inputs, load_inputs
from .measuring import measure
from .memory import forget_peak

log = logging.getLogger(__name__)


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
        "word_lists": training.word_lists,
        "data_notes": inputs.errors.notes,
        "model_notes": list(dict.fromkeys(training.notes)),
    }, rows


def _are_same_weights(first: dict[str, str], second: dict[str, str]) -> bool:
    return first["revision"] == second["revision"] or Path(first["checkpoint"]).name == Path(second["checkpoint"]).name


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
