"""One cell of a sweep: fit, tune, predict, score."""

import logging
from collections.abc import Callable
from dataclasses import replace
from itertools import compress, pairwise
from pathlib import Path

from ..config.instantiating import Config
from ..data.copies import SHORTEST_COPY
from ..evaluation import scoring
from ..evaluation.counts import Counts
from ..evaluation.metrics import main_metric
from ..evaluation.schemes import scheme_named
from ..evaluation.signature import CUT_DOWN, LEAKED, LENGTH, NO_TEXT, Signature, pairs_fingerprint
from ..exceptions import InputError
from ..generation.word_pairs import shares_no_error
from ..model import Training
from ..results.record import Measurements, Prediction
from ..saving.loading import text_digests, tuning_digests
from ..saving.record import sentence_digest
from ..storage.costs import costed
from ..storage.digests import digest
from .corpora import sentences_of
from .fitting import examples_of, fit_for_test, fit_model
from .inputs import Inputs, load_inputs
from .measuring import counts_and_losses, measure
from .memory import forget_peak
from .protocols import trains_on_test_text
from .saved import SavedModel
from .tracing import added
from .tuning_size import TooFewErrorsError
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
        fitted = fit_for_test(config, inputs, model_config)
    model, training = fitted.model, fitted.training
    judge = inputs.errors.filtered_by
    if judge and any(_are_same_weights(judge, weights) for weights in training.pretrained):
        training.notes.append(f"{judge['checkpoint']} also chose this set's errors, so these scores flatter it")
        log.warning("%s", training.notes[-1])
    signature, strict, seconds = signature_of(config, inputs, training), fitted.strict_threshold, cost.seconds
    if isinstance(model, SavedModel):
        signature = _signature_of_saved(model, signature, inputs, training)
        strict, seconds = model.record.strict_threshold, model.record.learned_from.fit_seconds
    measurements, rows = measure(model, inputs, scheme, strict)
    if not len(inputs.train):
        del measurements["by"]["frequency"]
    measurements |= Measurements(
        signature=str(signature),
        fit_seconds=seconds,
        device=", ".join(training.devices) or "cpu",
        training_sentences=len(training.corpus),
        pretrained=training.pretrained,
        word_lists=training.word_lists,
        model_notes=list(dict.fromkeys(training.notes)),
    )
    if isinstance(model, SavedModel):
        measurements["training_sentences"] = model.record.learned_from.training_sentences
        measurements["saved_model"] = model.record.learned_from.model_dump(include={"settings", "corpus"})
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
        rest, language = pairs[:start] + pairs[end:], inputs.train.language
        if inputs.errors.pairs_apart:
            others_read, own_read = (examples_of(part, language, scheme) for part in (rest, pairs[start:end]))
            rest = list(compress(rest, shares_no_error(others_read, own_read, language)))
        others = replace(inputs.errors, tuning=rest, test=[])
        try:
            model, _ = fit_model(config, replace(inputs, errors=others), model_config)
        except TooFewErrorsError as error:
            raise InputError(f"in a fold of cross_validate=true, {error}") from error
        folds.append(counts_and_losses(model, pairs[start:end], language, scheme))
    found = Measurements(tuning_f1=Counts.total(counts for counts, _ in folds).metric(main_metric(model.corrects)))
    if losses := [losses for _, losses in folds if losses]:
        found["tuning_losses"] = added(losses)
    return found


def _are_same_weights(first: dict[str, str], second: dict[str, str]) -> bool:
    return first["revision"] == second["revision"] or Path(first["checkpoint"]).name == Path(second["checkpoint"]).name


def _signature_of_saved(model: SavedModel, here: Signature, inputs: Inputs, training: Training) -> Signature:
    """On the test pairs that it was made for, it is the run that fitted it. On others, it is weights from outside."""
    made_for = Signature.parse(model.record.learned_from.signature)
    if made_for.test == here.test:
        return made_for._replace(scheme=here.scheme, scorer=here.scorer)
    training.uses_weights(model.record.name, f"sha256:{digest(model.record.files)[:12]}")
    if made_for.train.startswith(LEAKED):
        return here._replace(pretrained="yes", train=made_for.train)
    is_leaked = _has_seen_test_text(model, inputs, training)
    return here._replace(pretrained="yes", train=LEAKED + made_for.train if is_leaked else here.train)


def _has_seen_test_text(model: SavedModel, inputs: Inputs, training: Training) -> bool:
    """Whether it learned from any test sentence. A note says from how many."""
    pairs, notes = inputs.errors.test, []
    known = tuning_digests(model.folder)
    long_enough = (pair.target for pair in pairs if len(pair.target.split()) >= SHORTEST_COPY)
    if tuned_on := sum(sentence_digest(target) in known for target in long_enough):
        notes.append(f"it was tuned on {tuned_on} of these test sentences, so these scores flatter it")

    trained_on = 0
    if digests := text_digests(model.folder, model.record):
        trained_on = sum(digests.has_any(sentences_of([pair], model.language), model.language) for pair in pairs)
    elif model.record.learned_from.training_sentences:
        notes.insert(0, "it has no digests of its training text, which may hold these test sentences; train it again")
    if trained_on:
        notes.append(f"its training text has {trained_on} of these test sentences, so these scores flatter it")

    training.notes += notes
    for note in notes:
        log.warning("%s: %s", model.folder, note)
    return bool(tuned_on or trained_on)


def signature_of(config: Config, inputs: Inputs, training: Training) -> Signature:
    text = training.corpus.fingerprint[:LENGTH] if len(training.corpus) else NO_TEXT
    rate = config["split"].get(RATE)
    return Signature(
        set=(f"at-{rate:g}-" if rate else "")
        + (CUT_DOWN if inputs.is_cut_down else "")
        + inputs.errors.fingerprint[:LENGTH],
        test=pairs_fingerprint((pair.source, pair.references, pair.weight) for pair in inputs.errors.test),
        train=(LEAKED if trains_on_test_text(config) else "") + text,
        pretrained="yes" if training.pretrained else "no",
        language=inputs.train.language.code,
        scheme=config["scheme"],
        scorer=str(scoring.VERSION),
        generator=str(inputs.errors.generator or "none"),
    )
