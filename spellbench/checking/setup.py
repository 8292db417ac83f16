"""Which model `check` uses, and on what it is fitted."""

from collections.abc import Sequence
from pathlib import Path

from ..config.composing import compose, configs, group_options, model_config, resolved, single_choices
from ..config.instantiating import Config
from ..config.paths import exists
from ..evaluation.schemes import scheme_named
from ..exceptions import InputError
from ..languages.language import Language
from ..model import Model, Training
from ..pipeline.fitting import fit_and_tune, fit_model
from ..pipeline.inputs import forget_inputs, load_inputs, untuned_inputs
from ..pipeline.preflight import check_cells
from ..pipeline.saved import SavedModel, load_model
from ..saving.record import is_saved_model, read_record
from .two_models import RescoredRealWords

DEFAULT_MODEL, PRETRAINED_MODEL = "cascade-everyday", "mlm-everyday"
MODEL_FOR_OTHER_TEXT = "cascade-light"  # which learns its weights, for another language, corpus or lexicon
_OTHER_TEXT = ("language", "corpus", "lexicon", "errors", "dataset", "split", "pool")
_RESCORED_TUNING = 400  # sentences


def fitted_model(
    name: str | Path | None,
    overrides: Sequence[str],
    rescorer: str | None,
    config_dir: str | None,
    pretrained: bool = False,
) -> tuple[Model, Training]:
    name = str(name) if name else None
    if pretrained:
        return _with_pretrained(name, overrides, rescorer, config_dir)
    if name and is_saved_model(name):
        return _saved_model(name, [*overrides, *([f"--rescorer {rescorer}"] if rescorer else [])], config_dir)
    name = name or (DEFAULT_MODEL if is_default(overrides) else MODEL_FOR_OTHER_TEXT)
    quicker = [f"split.max_tuning={_RESCORED_TUNING}"] if rescorer else []
    forget_inputs()
    with configs(config_dir):
        if name not in group_options("model") and (exists(name) or "/" in name):
            read_record(name)  # which says why this is no saved model
        config = resolved(compose(single_choices(["experiment=check", f"model={name}", *quicker, *overrides])))
        if rescorer:
            if "rescorer" not in config["model"]:
                raise InputError(f"--rescorer goes with a cascade, and {name} takes none")
            config["model"]["rescorer"] = rescorer
        _leave_out_homophones_if_unknown(config)
        if isinstance(model := check_cells([config], config_dir)[0], SavedModel):
            return _saved_model(model.settings.path, [], config_dir)
        inputs = load_inputs(config) if model.needs_tuning_pairs else untuned_inputs(config)
        model, training = fit_model(config, inputs, model_config)
        if config["model"].get("rescorer") and not model.needs_tuning_pairs:
            plain = fit_and_tune(config["model"] | {"rescorer": None}, training, scheme_named(config["scheme"]))
            model = RescoredRealWords(plain, model, training.lexicon)
        return model, training


def _with_pretrained(
    name: str | None, overrides: Sequence[str], rescorer: str | None, config_dir: str | None
) -> tuple[Model, Training]:
    if rescorer or not is_default(overrides):
        raise InputError("--pretrained is for English with the default corpus, and takes no --rescorer")
    if name and name != DEFAULT_MODEL and not is_saved_model(name):
        raise InputError(f"{name}: --pretrained takes as --model only a saved one, such as a one-pass")
    saved = load_model(name, config_dir) if name and name != DEFAULT_MODEL else None
    if saved and (code := saved.training.language.code) != "en":
        raise InputError(f"{name}: --pretrained is for English, and this is a model of language={code}")
    plain, training = fitted_model(None, overrides, None, config_dir)
    if saved:
        training.pretrained += saved.training.pretrained
        return RescoredRealWords(plain, saved.model, training.lexicon), training
    with configs(config_dir):
        masked = fit_and_tune(model_config(PRETRAINED_MODEL), training, scheme_named("exact"))
    return RescoredRealWords(plain, masked, training.lexicon), training


def is_default(overrides: Sequence[str]) -> bool:
    """Whether they leave the language and the text as the default model needs them."""
    return {override.lstrip("+~").partition("=")[0].partition(".")[0] for override in overrides}.isdisjoint(_OTHER_TEXT)


def _saved_model(folder: str, changes: Sequence[str], config_dir: str | None) -> tuple[Model, Training]:
    if changes:
        raise InputError(f"{folder}: a saved model keeps its settings, so it cannot take {changes[0]}")
    saved = load_model(folder, config_dir)
    return saved.model, saved.training


def _leave_out_homophones_if_unknown(config: Config) -> None:
    errors = config["errors"]
    if errors["name"] == "everyday" and not Language(**config["language"]).lines("homophones.txt"):
        errors["kinds"].pop("homophone", None)
