"""From a config to a model that is fitted and has its threshold."""

from collections.abc import Callable

from ..analysis.lexicons import LexiconSources
from ..config.instantiating import Config, instantiate
from ..evaluation.schemes import scheme_named
from ..exceptions import InputError
from ..model import Example, Model, Training
from .inputs import Inputs
from .tuning import tune_threshold


def fit_model(config: Config, inputs: Inputs, model_config: Callable[[str], Config]) -> tuple[Model, Training]:
    """Fitted, and with its threshold set. `model_config` looks a model up by name."""
    language, scheme = inputs.train.language, scheme_named(config["scheme"])

    def fit(node: Config) -> Model:
        model = new_model(node)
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


def new_model(node: Config) -> Model:
    model = instantiate("model", node)
    if not isinstance(model, Model):
        raise InputError(f"model: {node['_target_']} is not a spellbench.Model")
    return model


def _member(owner: Config, name: str, model_config: Callable[[str], Config]) -> Config:
    node = model_config(name)
    if node["_target_"] == owner["_target_"]:
        raise InputError(f"model: {name} cannot be a member of its own kind of model")
    return node
