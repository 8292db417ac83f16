"""`spellbench generate`: a corpus in, a folder with a set and its data card out. The text is never held whole."""

import logging
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from functools import cache, cached_property
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ..analysis.analyser import Analyser
from ..config.composing import composed_once, configs, model_config
from ..config.instantiating import Config, instantiate
from ..config.publishing import portable
from ..data.corpus import Corpus
from ..data.pair_formats import PairReader
from ..data.pair_sources import CARD_FORMAT
from ..data.pairs import Pair
from ..data.splitting import Split, Use, sample, split_corpus
from ..download.missing import require_data
from ..exceptions import InputError
from ..generation.exports import FORMATS, HEADERS
from ..generation.generator import VERSION, Batch, ErrorGenerator, batches_of
from ..generation.settings import ErrorSettings
from ..generation.tally import Tally
from ..generation.workers import spread
from ..pipeline.corpora import held_out, keeps_back, open_corpus, training_text
from ..pipeline.inputs import check_settings
from ..pipeline.shortcuts import MOST_PAIRS, floor_scores, shortcut_warnings
from ..progress import progress_bar
from ..reporting.card import as_readme
from ..storage.digests import file_digest
from ..text.files import read_json_lines
from ..validation import check_choice
from .set_folder import card_examples, drafted_set, first_of_each_kind, write_card
from .settings import GenerateSettings, SetShares

log = logging.getLogger(__name__)
_AUTO = "auto"
_NOTHING_KEPT_BACK = (
    "this corpus keeps no text back, so a test set that is generated from it may share sentences with this one; "
    "test on other text, or name the test set's folder in +corpus.exclude_sets"
)


class _Written(NamedTuple):
    texts: dict[str, str]  # by file ending
    tally: Tally
    damaged: list[Pair]  # the first few of each kind


class _Part(NamedTuple):
    tally: Tally
    damaged: list[Pair]


def generate(arguments: Sequence[str], config_dir: str | None = None) -> dict[str, Any]:
    """Put errors into a clean corpus and write the set, as `spellbench generate` does.

    Where processes are spawned, as on Windows and macOS, a script that sets `workers` above 1 must call this under
    `if __name__ == "__main__":`.

    Args:
        arguments: Hydra overrides, such as `["errors=semantic", "output=my-set"]`.
        config_dir: a folder with your configs and their modules.

    Returns:
        The data card, which is also written as card.json.

    Raises:
        InputError: if a setting or a file is wrong, or the disk is full. The output folder's files are then unchanged.
    """
    config = composed_once("generate", arguments, config_dir)
    GenerateSettings.among(config)
    SetShares.among(config["split"])
    config = _without_auto(config)
    require_data([config], config_dir)
    _check(config)
    job, folder = _Job(config), Path(str(config["output"])).expanduser()
    request = _request(config, job.corpus)
    with drafted_set(folder, request, config["overwrite"], "overwrite=true") as draft:
        (split, uses), generator = job.split(), job.generator
        parts = {}
        with spread(job.work, 1 if generator.needs_one_process else config["workers"]) as work_on:
            for name, use in uses.items():
                written = work_on(batches_of(name, split.part(use)))
                parts[name] = _write_part(draft, name, job.writers, written, int((split.uses == use).sum()))
        card = request | _contents(config, generator, parts, draft)
        if config["floors"]:
            with configs(config_dir):
                card |= _floors(generator, parts["test"].tally, draft, card["seed"])
        return write_card(draft, card, as_readme(card))


def _is_for_training(config: Config) -> bool:
    return bool(config["split"]["test"] == 0)


def _without_auto(config: Config) -> Config:
    """With the values that suit a training set, or a test set."""

    def settled(value: object, for_training: object, for_testing: object) -> object:
        return value if value != _AUTO else for_training if _is_for_training(config) else for_testing

    split = config["split"]
    formats = settled(config["formats"], ["tokens"], ["parallel", "tsv", "m2"])
    shares = {"tuning": settled(split["tuning"], 1, 0.1), "validation": settled(split["validation"], 0.02, None)}
    return config | {"formats": [formats] if isinstance(formats, str) else formats, "split": split | shares}


def _check(config: Config) -> None:
    check_settings(config)
    for name in config["formats"]:
        check_choice("format", name, FORMATS)
    split = config["split"]
    if not _is_for_training(config):
        if split["validation"]:
            raise InputError("split.validation is a share of a training set, which split.test=0 makes")
    elif not split["tuning"]:
        raise InputError("split.tuning and split.test are both 0, which leaves nothing to generate")
    elif config["floors"]:
        raise InputError("floors=true scores the test split, and split.test=0 makes none")


class _Job:
    """What follows from a config. A forked worker inherits it all, and a spawned one makes again what it needs."""

    def __init__(self, config: Config) -> None:
        self._config = config
        self.writers = {e: write for name in ["jsonl", *config["formats"]] for e, write in FORMATS[name].items()}

    def __reduce__(self) -> tuple[Any, ...]:
        return _Job, (self._config,)

    @cached_property
    def corpus(self) -> Corpus:
        return open_corpus(self._config, streamed=True)

    @cached_property
    def _text(self) -> Corpus:
        """A training set has neither sentences nor words from the text that the corpus keeps for tests."""
        return training_text(self._config, self.corpus) if _is_for_training(self._config) else self.corpus

    @cached_property
    def generator(self) -> ErrorGenerator:
        config = self._config
        return ErrorGenerator(
            ErrorSettings(**config["errors"]), self._text, cache(self._analyser), config["split"]["seed"]
        )

    def _analyser(self) -> Analyser:
        analyser: Analyser = instantiate("analyser", self._config["analyser"], self._text.language)
        analyser.learn(self._text, ())
        return analyser

    def split(self) -> tuple[Split, dict[str, Use]]:
        """With the use that each part of the set is made of."""
        if not _is_for_training(self._config):
            return held_out(self._config, self.corpus), {"train": Use.TUNING, "test": Use.TEST}
        shares, size = self._config["split"], len(self._text)
        if not size:
            raise InputError(f"{self.corpus.name}: every sentence of this corpus is excluded or kept back")
        wanted = min(max(1, round(shares["tuning"] * size)), shares["max_tuning"] or size)
        if wanted == 1 and shares["validation"]:
            raise InputError("a training set of one sentence leaves none for validation; add split.validation=0")
        split = split_corpus(sample(self._text, wanted, shares["seed"]), shares["seed"], 0, shares["validation"] or 0)
        return split, {"train": Use.TRAIN} | ({"validation": Use.TEST} if shares["validation"] else {})

    def work(self, batch: Batch) -> _Written:
        pairs, tally = self.generator.corrupt(batch)
        texts = {ending: "".join([f"{write(pair)}\n" for pair in pairs]) for ending, write in self.writers.items()}
        return _Written(texts, tally, first_of_each_kind(pairs))


def _request(config: Config, corpus: Corpus) -> dict[str, Any]:
    """All that decides the set."""
    return {
        "format": CARD_FORMAT,
        "name": f"{corpus.name}-{config['errors']['name']}",
        "generator": VERSION,
        "seed": config["split"]["seed"],
        "corpus": {"name": corpus.name, "fingerprint": corpus.fingerprint, "sentences": len(corpus)},
        "config": portable({key: config[key] for key in ("corpus", "language", "analyser", "errors", "split")}),
    }


def _write_part(folder: Path, name: str, endings: Iterable[str], written: Iterable[_Written], size: int) -> _Part:
    total, examples = Tally(), list[Pair]()
    with ExitStack() as stack:
        files = {
            e: stack.enter_context((folder / f"{name}.{e}").open("w", encoding="utf-8", newline="")) for e in endings
        }
        for ending, file in files.items():
            file.write(HEADERS.get(ending, ""))
        bar = stack.enter_context(progress_bar(f"generating {name}", size, "sentences"))
        for texts, tally, damaged in written:
            for ending, text in texts.items():
                files[ending].write(text)
            total, examples = total + tally, first_of_each_kind(examples + damaged)
            bar.update(tally.sentences)
    return _Part(total, examples)


def _contents(config: Config, generator: ErrorGenerator, parts: dict[str, _Part], folder: Path) -> dict[str, Any]:
    train, test = parts["train"], parts.get("test")
    if not (test or train).tally.sentences:
        cause = "has a place for these errors" if generator.settings.clean_alike else "the rest of the corpus lacks"
        raise InputError(f"no {'held-out ' if test else ''}sentence is left that {cause}")
    shortfall = sum((part.tally for part in parts.values()), Tally()).shortfall(generator.settings)
    return {
        "filter": portable(generator.filtered_by),
        "splits": {
            name: {
                "sentences": tally.sentences,
                "clean": tally.clean,
                "words": tally.words,
                "errors": tally.errors,
                "errors_by_kind": dict(sorted(tally.kinds.items())),
                "fingerprint": file_digest(folder / f"{name}.jsonl"),
            }
            for name, (tally, _) in parts.items()
        },
        "context_free_f1": test.tally.context_free_f1(train.tally) if test else {},
        "floors": {},
        "shortcuts": [],
        "notes": list(filter(None, [shortfall, None if test or keeps_back(config) else _NOTHING_KEPT_BACK])),
        "examples": card_examples(train.damaged or (test or train).damaged),
    }


def _floors(generator: ErrorGenerator, test: Tally, folder: Path, seed: int) -> dict[str, Any]:
    tuning_pairs, test_pairs = (_first_pairs(folder / f"{name}.jsonl") for name in ("train", "test"))
    floors = floor_scores(tuning_pairs, test_pairs, generator.resources, seed, model_config)
    warnings = shortcut_warnings(floors, test.kinds, generator.settings)
    for warning in warnings:
        log.warning("%s", warning)
    return {"floors": floors, "shortcuts": warnings}


def _first_pairs(path: Path) -> list[Pair]:
    return list(PairReader().from_rows(islice(read_json_lines(path), MOST_PAIRS), str(path)))
