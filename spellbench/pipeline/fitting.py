"""From a config to a model that is fitted and has its threshold."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..analysis.analyser import Analyser
from ..analysis.lexicons import LexiconSources
from ..config.instantiating import Config, instantiate
from ..data.pairs import Pair
from ..evaluation.schemes import Scheme, scheme_named
from ..exceptions import InputError
from ..languages.language import Language
from ..model import Example, Model, Training
from .inputs import Inputs, for_model
from .tuning import Thresholds, has_enough_clean_text, tuned_thresholds
from .tuning_size import check_enough_errors


class Fitted(NamedTuple):
    model: Model
    training: Training
    members: dict[str, tuple[Config, Model]]  # those that it asked for, with their configs
    analysers: set[Analyser]  # the run's, if it was asked for
    strict_threshold: float | None = None  # for one false alarm in 1,000 words


def fit_model(config: Config, inputs: Inputs, model_config: Callable[[str], Config]) -> tuple[Model, Training]:
    """Fitted, and with its threshold set. `model_config` looks a model up by name."""
    unfitted = _unfitted(config, inputs, model_config)
    _fit_or_refuse(unfitted.model, unfitted.training, scheme_named(config["scheme"]), inputs.errors.tuning)
    return unfitted.model, unfitted.training


def fit_for_test(config: Config, inputs: Inputs, model_config: Callable[[str], Config]) -> Fitted:
    """The same with the strict threshold, for which a model that chose its own must read the tuning pairs again."""
    fitted, scheme = _unfitted(config, inputs, model_config), scheme_named(config["scheme"])
    wants_strict = bool(fitted.model.corrects) and has_enough_clean_text(inputs.errors.tuning, scheme)
    tuned = _fit_or_refuse(fitted.model, fitted.training, scheme, inputs.errors.tuning, wants_strict)
    return fitted._replace(strict_threshold=tuned.one_false_alarm if tuned and wants_strict else None)


def _unfitted(config: Config, inputs: Inputs, model_config: Callable[[str], Config]) -> Fitted:
    inputs = for_model(config, inputs)
    language, scheme = inputs.train.language, scheme_named(config["scheme"])
    members: dict[str, tuple[Config, Model]] = {}
    analysers: set[Analyser] = set()

    def fit_member(name: str) -> Model:
        node = _member(config["model"], name, model_config)
        members[name] = node, fit_and_tune(node, training, scheme, inputs.errors.tuning)
        return members[name][1]

    def get_analyser() -> Analyser:
        analysers.add(analyser := inputs.get_analyser())
        return analyser

    training = Training(
        corpus=inputs.train,
        tuning=examples_of(inputs.errors.tuning, language, scheme),
        seed=config["seed"],
        get_analyser=get_analyser,
        lexicon_sources=LexiconSources(**config["lexicon"]),
        fit_member=fit_member,
        pooled=[examples_of(pairs, language, scheme) for pairs in inputs.pooled],
        test_size=len(inputs.errors.test),
        pairs_apart=inputs.errors.pairs_apart,
    )
    return Fitted(new_model(config["model"]), training, members, analysers)


def fit_and_tune(node: Config, training: Training, scheme: Scheme, pairs: Sequence[Pair] = ()) -> Model:
    """Fit a model that serves another, or a data card, on however few errors. The examples were made of `pairs`."""
    model = new_model(node)
    is_fixed = model.threshold is not None
    model.fit(training)
    _tune(model, training, scheme, pairs, is_fixed)
    return model


def _fit_or_refuse(
    model: Model, training: Training, scheme: Scheme, pairs: Sequence[Pair], always_tunes: bool = False
) -> Thresholds | None:
    """Too few errors are refused before the fit if the model learns from them, or else once they prove needed."""
    if model.learns_from_errors and model.needs_tuning_pairs:
        check_enough_errors(training.tuning)
    is_fixed = model.threshold is not None
    model.fit(training)
    if model.threshold is None:
        check_enough_errors(training.tuning)
    return _tune(model, training, scheme, pairs, is_fixed, always_tunes)


def _tune(
    model: Model, training: Training, scheme: Scheme, pairs: Sequence[Pair], is_fixed: bool, always_tunes: bool = False
) -> Thresholds | None:
    """A threshold that is there before `fit` is part of the system, and stays. One from `fit` knows of no weights."""
    needs_threshold = model.threshold is None or (not is_fixed and any(pair.weight != 1 for pair in pairs))
    if not (needs_threshold or (always_tunes and not is_fixed)):
        return None
    tuned = tuned_thresholds(model, training.tuning, scheme, training.language, pairs)
    if needs_threshold:
        model.threshold = tuned.best_f1
    return tuned


def examples_of(pairs: Sequence[Pair], language: Language, scheme: Scheme) -> list[Example]:
    """A model learns from a pair's first reference."""
    return [
        Example(language.sentence(pair.source, pair.document), pair.target, scheme.edits(pair.source, pair.target))
        for pair in pairs
    ]


def new_model(node: Config) -> Model:
    model = instantiate("model", node)
    if not isinstance(model, Model):
        raise InputError(f"model: {node['_target_']} is not a spellbench.Model")
    return model


def _member(owner: Config, name: str, model_config: Callable[[str], Config]) -> Config:
    node = model_config(name)
    if node["_target_"] == owner["_target_"]:
        raise InputError(f"model: {name} cannot be a member of a model of the same kind")
    return node
