"""`spellbench train`: a model that is fitted and tuned as in a run, and saved."""

import logging
from collections.abc import Sequence
from pathlib import Path

from ..config.composing import compose, configs, model_config, resolved, single_choices
from ..config.ids import id_of, with_ids
from ..config.instantiating import Config, target_of
from ..config.overrides import only_says_how
from ..config.publishing import portable, published_override
from ..exceptions import InputError
from ..pipeline.corpora import name_of
from ..pipeline.corpus_use import with_corpus_use
from ..pipeline.fitting import Fitted, fit_for_test, new_model
from ..pipeline.inputs import Inputs, dataset_name, forget_inputs, load_inputs
from ..pipeline.preflight import check_cells
from ..pipeline.running import signature_of
from ..pipeline.settings import PoolSettings
from ..pipeline.trial import finish_and_try
from ..saving.loading import load
from ..saving.record import CARD, RECORD, Provenance, Record, is_saved_model, read_record
from ..saving.writing import check_savable, write_component, write_words
from ..storage.costs import costed
from ..storage.folders import drafted, sole_writer, visible_entries, writing
from ..sweep.keys import cell_key, is_covered_by_key
from .train_network import train_network

log = logging.getLogger(__name__)


def train(arguments: Sequence[str], config_dir: str | None = None) -> Path:
    """Fit a model and save it, as `spellbench train` does.

    Args:
        arguments: the overrides of one run, with `model` and `output`. Without `model`, a bare network is trained.
        config_dir: a folder with your own configs and their modules.

    Returns:
        The folder of the model.

    Raises:
        InputError: if a setting or a file is wrong, or the folder holds something else.
    """
    if not any(argument.lstrip("+").startswith(("model=", "model.", "scorer=")) for argument in arguments):
        return train_network(arguments, config_dir)
    forget_inputs()
    with configs(config_dir):
        config = resolved(compose(["experiment=single", *single_choices(arguments)]))
        if config["output"] is None:
            raise InputError("output must be given: add output=...")
        folder = Path(str(config["output"])).expanduser()
        check_cells([config], config_dir)
        check_savable(new_model(config["model"]), config["model"])
        target_of("analyser", config["analyser"]).check_savable(config["analyser"])
        config = with_corpus_use(config)
        with sole_writer(folder, "the model"):
            old = _model_in(folder, config["overwrite"])
            if old and not config["overwrite"]:
                _check_is_the_same(folder, old, config)
                log.info("%s holds this very model already", folder)
                return folder
            inputs = load_inputs(config)
            with costed() as cost:
                fitted = fit_for_test(config, inputs, model_config)
            published = [published_override(line, config) for line in arguments if _decides_model(line)]
            with writing(folder, "the model"), drafted(folder, old.own_files if old else {}, last=[RECORD]) as draft:
                save(fitted, config, inputs, draft, published, cost.seconds)
    return folder


def _decides_model(argument: str) -> bool:
    key = argument.partition("=")[0].lstrip("+")
    return key == "download" or not (key == "data" or only_says_how(key))


def _model_in(folder: Path, overwrite: bool) -> Record | None:
    """The record of the model that is there. A folder that holds something else is refused before any work."""
    if is_saved_model(folder):
        return read_record(folder)
    if (folder / CARD).exists():
        raise InputError(f"{folder}: holds other files, and its {CARD} is in the way; choose another folder")
    if visible_entries(folder) and not overwrite:
        raise InputError(
            f"{folder}: holds other files; choose another folder, or add overwrite=true to save beside them"
        )
    return None


def _check_is_the_same(folder: Path, record: Record, config: Config) -> None:
    if not (is_covered_by_key(config) and record.learned_from.key == cell_key(config)):
        raise InputError(f"{folder}: holds a saved model; add overwrite=true, or choose another folder")
    load(folder, record)  # which fails if it has been damaged since


def save(fitted: Fitted, config: Config, inputs: Inputs, folder: Path, arguments: list[str], seconds: float) -> None:
    """Write the model into an empty folder, then load it and try it."""
    model, training = fitted.model, fitted.training
    for node, member in fitted.members.values():
        check_savable(member, node)
    provenance = Provenance(
        arguments=arguments,
        key=cell_key(config),
        settings=with_ids(portable({group: config[group] for group in ("model", "lexicon", "analyser")})),
        corpus=name_of(config["corpus"]) if len(training.corpus) else None,
        training_sentences=len(training.corpus),
        dataset=dataset_name(config),
        tuning_pairs=len(training.tuning),
        pooled_pairs=sum(map(len, training.pooled)),
        pool=[Path(path).name for path in PoolSettings.among(config.get("pool") or {}).sets or ()],
        signature=str(signature_of(config, inputs, training)),
        pretrained=portable(training.pretrained),
        word_lists=portable(training.word_lists),
        notes=portable(list(dict.fromkeys(training.notes))),
        fit_seconds=seconds,
    )
    write_words(training, folder)
    analyser = next(iter(fitted.analysers), None)
    record = Record(
        name=str(config["model"].get("name") or id_of(config["model"]["_target_"])),
        corrects=bool(model.corrects),
        seed=training.seed,
        language=config["language"] | {"data": None},
        model=write_component(model, config["model"], folder, "model"),
        strict_threshold=fitted.strict_threshold,
        members={
            name: write_component(member, node, folder, f"member-{number}")
            for number, (name, (node, member)) in enumerate(fitted.members.items())
        },
        analyser=write_component(analyser, config["analyser"], folder, "analyser"),
        learned_from=provenance,
    )
    finish_and_try(record, folder, fitted, config)
