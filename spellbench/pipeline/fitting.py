"""From a config to a model that is fitted and has its threshold."""

from collections.abc import Callable, Sequence

from ..analysis.lexicons import LexiconSources
from ..config.instantiating import Config, instantiate
from ..data.pairs import Pair
from ..evaluation.schemes import Scheme, scheme_named
from ..exceptions import InputError
from ..languages.language import Language
from ..model import Example, Model, Training
from .inputs import Inputs
from .tuning import tune_threshold


def fit_model(config: Config, inputs: Inputs, model_config: Callable[[str], Config]) -> tuple[Model, Training]:
    """Fitted, and with its threshold set. `model_config` looks a model up by name."""
    language, scheme = inputs.train.language, scheme_named(config["scheme"])
    all_targets = [pair.references for pair in inputs.errors.tuning]

    def fit(node: Config) -> Model:
        return fit_and_tune(node, training, scheme, all_targets)

    training = Training(
        corpus=inputs.train,
        tuning=examples_of(inputs.errors.tuning, language, scheme),
        seed=config["seed"],
        get_analyser=inputs.get_analyser,
        lexicon_sources=LexiconSources(**config["lexicon"]),
        fit_member=lambda name: fit(_member(config["model"], name, model_config)),
        pooled=[examples_of(pairs, language, scheme) for pairs in inputs.pooled],
        test_size=len(inputs.errors.test),
    )
    return fit(config["model"]), training


def fit_and_tune(
    node: Config, training: Training, scheme: Scheme, all_targets: Sequence[Sequence[str]] | None = None
) -> Model:
    model = new_model(node)
    model.fit(training)
    if model.threshold is None:
        model.threshold = tune_threshold(model, training.tuning, scheme, training.language, all_targets)
    return model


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
