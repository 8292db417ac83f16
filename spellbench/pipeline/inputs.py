"""The training text, tuning pairs and test pairs of a cell. Cells share what they can."""

import json
import logging
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import islice
from pathlib import Path

from ..analysis.analyser import Analyser
from ..config.instantiating import Config, instantiate
from ..data.corpus import Corpus, Streamed, whole_documents
from ..data.pairs import ErrorSet
from ..data.splitting import Split, check_shares, sample, sentence_key, split_corpus, without_sentences
from ..download.missing import require_data
from ..exceptions import InputError
from ..generation.generator import VERSION, ErrorGenerator, make_kinds
from ..generation.settings import ErrorSettings
from ..languages.language import Language
from ..validation import check_number, check_seed

log = logging.getLogger(__name__)
_DATA_KEYS = ("language", "analyser", "corpus", "dataset", "errors", "split")
# Shorter sentences recur by chance ("Thank you."), which gives nothing away.
_SHORTEST_LEAK = 5


@dataclass(frozen=True)
class Inputs:
    train: Corpus
    errors: ErrorSet
    get_analyser: Callable[[], Analyser]
    withheld: Collection[int]  # the keys of sentences that no tagger may train on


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
    check_seed("seed", config["seed"])
    check_seed("split.seed", config["split"]["seed"])
    check_shares(config["split"]["tuning"], config["split"]["test"])
    for limit in ("max_train", "max_tuning", "max_test"):
        if config["split"].get(limit) is not None:
            check_number(f"split.{limit}", config["split"][limit], 1, whole=True)
    require_data(config)
    make_kinds(ErrorSettings(**config["errors"]))


def check_files(config: Config) -> None:
    """Read them now, so that a bad one stops the run before anything is fitted."""
    if not is_generated(config):
        _given_set(_key(config, "dataset"))
    _corpus(_key(config, "corpus", "language"))


def open_corpus(config: Config, streamed: bool = False) -> Corpus:
    language = Language(**config["language"])
    documents = Streamed(lambda: instantiate("corpus", config["corpus"], language))
    corpus = Corpus(name_of(config["corpus"]), documents if streamed else whole_documents(documents), language)
    if not len(corpus):
        raise InputError(f"{corpus.name}: this corpus holds no text")
    if language.first_in_other_script(list(enumerate(islice(corpus.texts(), 500)))) is not None:
        log.warning("the corpus %s is not in the script of language=%s", corpus.name, language.code)
    return corpus


def held_out(config: Config, corpus: Corpus) -> Split:
    return split_corpus(corpus, **{key: value for key, value in config["split"].items() if key != "max_train"})


def load_inputs(config: Config) -> Inputs:
    return _inputs(_key(config, *_DATA_KEYS))


def forget_inputs() -> None:
    """Files may change between two runs in one process."""
    for memo in (_corpus, _given_set, _split, _inputs, _analysers):
        memo.cache_clear()


def _key(config: Config, *groups: str) -> str:
    return json.dumps({group: config[group] for group in groups})


@lru_cache(maxsize=2)
def _corpus(key: str) -> Corpus:
    return open_corpus(json.loads(key))


@lru_cache(maxsize=16)
def _given_set(key: str) -> ErrorSet:
    return instantiate("dataset", json.loads(key)["dataset"])


@lru_cache(maxsize=2)
def _split(key: str) -> Split:
    config = json.loads(key)
    return held_out(config, _corpus(_key(config, "corpus", "language")))


@lru_cache(maxsize=1)
def _analysers(key: str) -> dict[tuple[str, int], Analyser]:
    return {}


def _lazy_analyser(config: Config, train: Corpus, withheld: Collection[int]) -> Callable[[], Analyser]:
    @cache
    def get_analyser() -> Analyser:
        made = _analysers(_key(config, "language", "analyser"))
        identity = (train.fingerprint, hash(frozenset(withheld)))
        if identity not in made:
            analyser = instantiate("analyser", config["analyser"], train.language)
            analyser.learn(train, withheld)
            made.clear()
            made[identity] = analyser
        return made[identity]

    return get_analyser


@lru_cache(maxsize=6)
def _inputs(key: str) -> Inputs:
    config = json.loads(key)
    inputs = _generated_inputs(config) if is_generated(config) else _given_inputs(config)
    # Sampled last, so that every training size is tested on the same set.
    train = sample(inputs.train, config["split"]["max_train"], config["split"]["seed"])
    if train is inputs.train:
        return inputs
    return replace(inputs, train=train, get_analyser=_lazy_analyser(config, train, inputs.withheld))


def _generator(config: Config, split: Split, analyser: Callable[[], Analyser]) -> ErrorGenerator:
    return ErrorGenerator(ErrorSettings(**config["errors"]), split.corpus, analyser, config["split"]["seed"])


def _generated_inputs(config: Config) -> Inputs:
    split = _split(_key(config, "corpus", "language", "split"))
    if not len(split.train):
        raise InputError("split.tuning and split.test leave no text to train on")
    if config["split"]["test"] and not len(split.test):
        raise InputError(f"{split.corpus.name}: no held-out sentence is left that the training text lacks")
    analyser = _lazy_analyser(config, split.train, split.held_out_keys())
    generator = _generator(config, split, analyser)
    (tuning, tuning_tally), (test, tally) = generator.pairs("train", split.tuning), generator.pairs("test", split.test)
    notes = list(filter(None, [(tuning_tally + tally).shortfall(generator.settings)]))
    errors = ErrorSet(tuning, test, notes, VERSION, generator.filtered_by)
    if (pinned := config["dataset"].get("fingerprint", errors.fingerprint)) != errors.fingerprint:
        raise InputError(
            f"{dataset_name(config)} came out as {errors.fingerprint}, not as the pinned {pinned}; "
            "leave its corpus, language, errors and split as they are, and install with -c constraints.txt"
        )
    return Inputs(split.train, errors, analyser, split.held_out_keys())


def _given_inputs(config: Config) -> Inputs:
    given = _given_set(_key(config, "dataset"))
    corpus = _corpus(_key(config, "corpus", "language"))
    notes = []
    if (first := corpus.language.first_in_other_script([(p.id, p.source) for p in given.test[:500]])) is not None:
        where = config["dataset"].get("path") or config["dataset"].get("source") or dataset_name(config)
        notes.append(f"this set is not in the script of language={corpus.language.code}")
        log.warning("%s:%s: %s", where, first, notes[-1])
    # A published set must stay whole to be comparable, so the training text loses a shared sentence.
    targets = [pair.target for pair in given.tuning + given.test if len(pair.target.split()) >= _SHORTEST_LEAK]
    withheld = {sentence_key(target, corpus.language) for target in targets}
    train = without_sentences(corpus, withheld)
    if not len(train):
        raise InputError(f"{corpus.name}: every sentence of this corpus is a target of {dataset_name(config)}")
    if len(train) < len(corpus):
        notes.append(f"{len(corpus) - len(train)} corpus sentences are also in this set, and were left out")
    if given.tuning:
        return Inputs(train, replace(given, notes=notes), _lazy_analyser(config, train, withheld), withheld)
    split = held_out(config | {"split": config["split"] | {"test": 0}}, train)
    withheld |= split.held_out_keys()
    analyser = _lazy_analyser(config, split.train, withheld)
    tuning, _ = _generator(config, split, analyser).pairs("train", split.tuning)
    notes.append(
        f"this set has no tuning pairs, so {len(tuning)} were generated from held-out corpus text "
        f"(errors={config['errors']['name']})"
    )
    return Inputs(split.train, replace(given, tuning=tuning, notes=notes), analyser, withheld)
