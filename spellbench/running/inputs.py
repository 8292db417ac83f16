"""The training text, tuning pairs and test pairs of a cell. Cells share what they can."""

import json
import logging
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import islice
from pathlib import Path

from ..analysis.analyser import Analyser
from ..data.corpus import Corpus
from ..data.pairs import ErrorSet, Pair
from ..data.splitting import Split, sample, sentence_key, sentence_keys, split_corpus, without_sentences
from ..generation.generator import ErrorGenerator
from ..languages.language import Language
from ..problems import InputError, check_number, existing_path
from .building import Config, build

log = logging.getLogger(__name__)
_DATA_KEYS = ("language", "analyser", "corpus", "dataset", "errors", "split", "seed")
# Shorter sentences recur by chance ("Thank you."), which gives nothing away.
_SHORTEST_LEAK = 5


@dataclass(frozen=True)
class Inputs:
    train: Corpus
    errors: ErrorSet
    get_analyser: Callable[[], Analyser]


def is_generated(config: Config) -> bool:
    return "_target_" not in config["dataset"]


def name_of(node: Config) -> str:
    """The node's own name, or one made from where it is read."""
    if node.get("name") is not None:
        return str(node["name"])
    where = node.get("path") or node.get("source") or node.get("id")
    paths = where if isinstance(where, list) else [where]
    return "+".join(Path(Path(str(path)).resolve().name.removesuffix(".gz")).stem for path in paths)


def dataset_name(config: Config) -> str:
    if is_generated(config) and config["dataset"].get("name") is None:
        return f"{name_of(config['corpus'])}-{config['errors']['name']}"
    return name_of(config["dataset"])


def check_settings(config: Config) -> None:
    check_number("seed", config["seed"], 0, 2**32 - 1, whole=True)
    for limit in ("max_train", "max_tuning", "max_test"):
        if config["split"][limit] is not None:
            check_number(f"split.{limit}", config["split"][limit], 1, whole=True)
    ErrorGenerator(**config["errors"])
    for group in ("dataset", "corpus"):
        _check_paths(config[group])


def check_files(config: Config) -> None:
    """Read them now, so that a bad one stops the run before anything is fitted."""
    if not is_generated(config):
        _given_set(_key(config, "dataset"))
    load_corpus(config)


def load_corpus(config: Config) -> Corpus:
    _check_paths(config["corpus"])
    return _corpus(_key(config, "corpus", "language"))


def load_inputs(config: Config) -> Inputs:
    return _inputs(_key(config, *_DATA_KEYS))


def forget_inputs() -> None:
    """Files may change between two runs in one process."""
    for memo in (_corpus, _given_set, _split, _inputs, _analysers):
        memo.cache_clear()


def _key(config: Config, *groups: str) -> str:
    return json.dumps({group: config[group] for group in groups})


def _check_paths(node: Config) -> None:
    paths = node.get("path") or []
    for path in paths if isinstance(paths, list) else [paths]:
        if "origin" in node and not Path(path).expanduser().exists():
            raise InputError(
                f"{node['name']} is not at {path}; get it from {node['origin']}, "
                "and put it there or set SPELLBENCH_DATA (docs/data.md gives the layout)"
            )
        existing_path(path)


@lru_cache(maxsize=2)
def _corpus(key: str) -> Corpus:
    config = json.loads(key)
    language = Language(**config["language"])
    corpus = Corpus(name_of(config["corpus"]), build("corpus", config["corpus"], language), language)
    if not len(corpus):
        raise InputError(f"{corpus.name}: this corpus holds no text")
    if not language.is_written_in_own_script(" ".join(islice(corpus.texts(), 500))):
        log.warning("the corpus %s is not in the script of language=%s", corpus.name, language.code)
    return corpus


@lru_cache(maxsize=16)
def _given_set(key: str) -> ErrorSet:
    return build("dataset", json.loads(key)["dataset"])


@lru_cache(maxsize=2)
def _split(key: str) -> Split:
    config = json.loads(key)
    shares = config["split"]
    return split_corpus(load_corpus(config), config["seed"], shares["tuning"], shares["test"])


@lru_cache(maxsize=1)
def _analysers(key: str) -> dict[tuple[str, int], Analyser]:
    return {}


def _lazy_analyser(config: Config, train: Corpus, withheld: Callable[[], Collection[str]]) -> Callable[[], Analyser]:
    @cache
    def get_analyser() -> Analyser:
        keys = frozenset(withheld())
        made = _analysers(_key(config, "language", "analyser"))
        identity = (train.fingerprint, hash(keys))
        if identity not in made:
            analyser = build("analyser", config["analyser"], train.language)
            analyser.learn(train, keys)
            made.clear()
            made[identity] = analyser
        return made[identity]

    return get_analyser


@lru_cache(maxsize=6)
def _inputs(key: str) -> Inputs:
    config = json.loads(key)
    inputs = _generated_inputs(config) if is_generated(config) else _given_inputs(config)
    # Sampled last, so that every training size is tested on the same set.
    train = sample(inputs.train, config["split"]["max_train"], config["seed"])
    return Inputs(train, inputs.errors, inputs.get_analyser)


def _generate(config: Config, part: str, split: Split, analyser: Callable[[], Analyser]) -> list[Pair]:
    held_out = sample(getattr(split, part), config["split"][f"max_{part}"], config["seed"])
    generator = ErrorGenerator(**config["errors"])
    return generator.generate(list(held_out.sentences()), split.train, analyser, config["seed"])


def _generated_inputs(config: Config) -> Inputs:
    split = _split(_key(config, "corpus", "language", "split", "seed"))
    if not len(split.test):
        raise InputError(f"{split.train.name}: no held-out sentence is left that the training text lacks")
    analyser = _lazy_analyser(config, split.train, lambda: sentence_keys(split.test) | sentence_keys(split.tuning))
    tuning, test = (_generate(config, part, split, analyser) for part in ("tuning", "test"))
    notes = [] if any(pair.edits for pair in test) else ["the corpus gave no place for an error of this kind"]
    return Inputs(split.train, ErrorSet(tuning, test, notes), analyser)


def _given_inputs(config: Config) -> Inputs:
    given = _given_set(_key(config, "dataset"))
    corpus = load_corpus(config)
    notes = []
    if not corpus.language.is_written_in_own_script(" ".join(pair.source for pair in given.test[:500])):
        notes.append(f"this set is not in the script of language={corpus.language.code}")
    # A published set must stay whole to be comparable, so the training text loses a shared sentence.
    targets = [pair.target for pair in given.tuning + given.test if len(pair.target.split()) >= _SHORTEST_LEAK]
    withheld = {sentence_key(target, corpus.language) for target in targets}
    train = without_sentences(corpus, withheld)
    if not len(train):
        raise InputError(f"{corpus.name}: every sentence of this corpus is a target of {dataset_name(config)}")
    if len(train) < len(corpus):
        notes.append(f"{len(corpus) - len(train)} corpus sentences are also in this set, and were left out")
    if given.tuning:
        errors = ErrorSet(given.tuning, given.test, notes)
        return Inputs(train, errors, _lazy_analyser(config, train, lambda: withheld))
    split = split_corpus(train, config["seed"], config["split"]["tuning"], test=0)
    analyser = _lazy_analyser(config, split.train, lambda: withheld | sentence_keys(split.tuning))
    tuning = _generate(config, "tuning", split, analyser)
    notes.append(
        f"this set has no tuning pairs, so {len(tuning)} were generated from held-out corpus text "
        f"(errors={config['errors']['name']})"
    )
    return Inputs(split.train, ErrorSet(tuning, given.test, notes), analyser)
