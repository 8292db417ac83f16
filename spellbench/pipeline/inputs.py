"""The training text, tuning pairs and test pairs of a cell. Cells share what they can."""

import json
import logging
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from ..analysis.analyser import Analyser
from ..config.instantiating import Config, instantiate
from ..data.copies import SHORTEST_COPY, sentence_key
from ..data.corpus import Corpus, no_text
from ..data.essays import are_essays, by_sentence
from ..data.pairs import ErrorSet, Pair
from ..data.splitting import Split, sample, without_copies
from ..evaluation.schemes import scheme_named
from ..exceptions import InputError
from ..generation.generator import VERSION, ErrorGenerator, make_kinds
from ..generation.settings import ErrorSettings
from ..languages.language import Language
from ..validation import check_flag
from .corpora import (
    NO_CORPUS,
    excluded_sentences,
    held_out,
    is_english_in_other_language,
    keeps_back,
    name_of,
    open_corpus,
    sentences_of,
    training_text,
)
from .limits import cut_down, for_making
from .pooling import apart_from, generated_for_pool, pooled_sets
from .protocols import keeps_only_errors, trains_on_test_text, with_corrected_sentences, without_clean_sentences
from .settings import PoolSettings, SplitSettings
from .tuning_size import count_errors, has_too_few_errors
from .weighting import MAX_CLEAN, RATE, weighted

log = logging.getLogger(__name__)
# Keys that `with_corpus_use` adds to a config. Both count as true where they are absent.
READS_CORPUS, TUNES = "model_reads_corpus", "model_is_tuned_here"
_DATA_KEYS = ("language", "analyser", "corpus", "dataset", "errors", "split", "pool", "scheme", TUNES)


@dataclass(frozen=True)
class Inputs:
    train: Corpus
    errors: ErrorSet
    get_analyser: Callable[[], Analyser]
    withheld: Collection[int]  # the keys of sentences that no tagger may train on
    pooled: Sequence[list[Pair]] = ()  # further tuning pairs, by set
    is_cut_down: bool = False  # whether `errors` is only a part of the set that the config names


def is_generated(config: Config) -> bool:
    return "_target_" not in config["dataset"]


def dataset_name(config: Config) -> str:
    if is_generated(config) and config["dataset"].get("name") is None:
        return f"{name_of(config['corpus'])}-{config['errors']['name']}"
    return name_of(config["dataset"])


def check_settings(config: Config) -> None:
    SplitSettings.among(config["split"])
    PoolSettings.among(config.get("pool") or {})
    keeps_back(config)
    make_kinds(ErrorSettings(**config["errors"]))


def check_files(config: Config) -> None:
    """Read them now, so that a bad one stops the run before anything is fitted."""
    if not is_generated(config):
        _given_set(_key(config, "dataset", "language"))
    pooled_sets(config)
    _corpus(_key(config, "corpus", "language"))


def generates_errors(config: Config) -> bool:
    """For the set, for the pool, or for the tuning pairs that the set lacks."""
    return is_generated(config) or bool(generated_for_pool(config)) or _lacks_tuning_errors(config)


def _lacks_tuning_errors(config: Config) -> bool:
    """Of a set that is read from files, before any limit cuts it down."""
    if config.get(TUNES) is False:
        return False
    return has_too_few_errors(_given_set(_key(config, "dataset", "language")).tuning, scheme_named(config["scheme"]))


def without_unused_corpus(config: Config) -> Config:
    return config if config.get(READS_CORPUS, True) or generates_errors(config) else config | {"corpus": NO_CORPUS}


def for_model(config: Config, inputs: Inputs) -> Inputs:
    """A model that says that it reads no training text gets none, even where errors were generated in it."""
    if config.get(READS_CORPUS, True):
        return inputs
    text = no_text(inputs.train.language)
    return replace(inputs, train=text, get_analyser=_lazy_analyser(config, text, inputs.withheld))


def load_inputs(config: Config) -> Inputs:
    config = without_unused_corpus(config)
    unweighted = {key: value for key, value in config["split"].items() if key not in (MAX_CLEAN, RATE)}
    inputs = _inputs(_key(config | {"split": unweighted}, *_DATA_KEYS))
    if (errors := weighted(inputs.errors, config)) is inputs.errors:
        return inputs
    is_sampled = len(errors.tuning + errors.test) < len(inputs.errors.tuning + inputs.errors.test)
    return replace(inputs, errors=errors, is_cut_down=inputs.is_cut_down or is_sampled)


def untuned_inputs(config: Config) -> Inputs:
    """The whole corpus and no pairs, for a model that brings its weights."""
    train = _training_text(_key(config, "corpus", "language"))
    return Inputs(train, ErrorSet([], []), _lazy_analyser(config, train, ()), ())


def forget_inputs() -> None:
    """Files may change between two runs in one process."""
    for memo in (_corpus, _training_text, _given_set, _split, _training_text_beside_generated_set, _inputs, _analysers):
        memo.cache_clear()


def _key(config: Config, *groups: str) -> str:
    return json.dumps({group: config.get(group) for group in groups})


@lru_cache(maxsize=2)
def _corpus(key: str) -> Corpus:
    return open_corpus(json.loads(key))


@lru_cache(maxsize=2)
def _training_text(key: str) -> Corpus:
    return training_text(json.loads(key), _corpus(key))


@lru_cache(maxsize=16)
def _given_set(key: str) -> ErrorSet:
    config = json.loads(key)
    cuts_essays = config["dataset"].pop("by_sentence", None)
    if cuts_essays is not None:
        check_flag("dataset.by_sentence", cuts_essays)
    given: ErrorSet = instantiate("dataset", config["dataset"])
    abbreviations = Language(**config["language"]).abbreviations
    if not (are_essays(given.test, abbreviations) if cuts_essays is None else cuts_essays):
        return given
    tuning = [pair for essay in given.tuning for pair in by_sentence(essay, abbreviations)]
    test = [pair for essay in given.test for pair in by_sentence(essay, abbreviations)]
    note = f"its {len(given.test)} test essays are read as {len(test)} sentences (dataset.by_sentence)"
    return replace(given, tuning=tuning, test=test, notes=[*given.notes, note])


@lru_cache(maxsize=2)
def _split(key: str) -> Split:
    config = json.loads(key)
    return held_out(config, _corpus(_key(config, "corpus", "language")))


@lru_cache(maxsize=2)
def _training_text_beside_generated_set(key: str) -> Corpus:
    config = json.loads(key)
    if keeps_back(config):
        return _training_text(_key(config, "corpus", "language"))
    split = _split(key)
    return split.without_near_copies().train if config["split"]["drop_near_copies"] else split.train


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
    asked = json.loads(key)
    config = for_making(asked)
    settings = config["split"]
    if not is_generated(config):
        inputs = _given_inputs(config)
        if keeps_only_errors(config):
            inputs = replace(inputs, errors=without_clean_sentences(inputs.errors, None, None))
    elif keeps_only_errors(config):  # the limits then count the sentences that stay
        inputs = _generated_inputs(config | {"split": settings | {"max_tuning": None, "max_test": None}})
        errors = without_clean_sentences(inputs.errors, settings["max_tuning"], settings["max_test"])
        inputs = replace(inputs, errors=errors)
    else:
        inputs = _generated_inputs(config)
    inputs = _with_pool(config, inputs)
    # Cut last, so that a part of a set has the training text of the whole, and a pinned set is checked whole.
    if (errors := cut_down(inputs.errors, asked["split"])) is not inputs.errors:
        inputs = replace(inputs, errors=errors, is_cut_down=True)
    # Sampled last, so that every training size is tested on the same set.
    train = sample(inputs.train, settings["max_train"], settings["seed"])
    if trains_on_test_text(config):
        train = with_corrected_sentences(train, _corpus(_key(config, "corpus", "language")), inputs.errors)
    if train is inputs.train:
        return inputs
    return replace(inputs, train=train, get_analyser=_lazy_analyser(config, train, inputs.withheld))


def _generator(config: Config, corpus: Corpus, analyser: Callable[[], Analyser]) -> ErrorGenerator:
    return ErrorGenerator(ErrorSettings(**config["errors"]), corpus, analyser, config["split"]["seed"])


def _generated_inputs(config: Config) -> Inputs:
    split_key = _key(config, "corpus", "language", "split")
    split, train = _split(split_key), _training_text_beside_generated_set(split_key)
    if not len(train):
        raise InputError("split.tuning and split.test leave no text to train on")
    if config["split"]["test"] and not len(split.test):
        raise InputError(f"{split.corpus.name}: no held-out sentence is left that the training text lacks")

    # The generator's analyser learns from the near copies too, so that the set does not depend on dropping them.
    withheld = split.held_out_keys()
    generator = _generator(config, split.corpus, _lazy_analyser(config, split.train, withheld))
    tuning, tuning_tally = generator.pairs("train", split.tuning)
    test, test_tally = generator.pairs("test", split.test)

    if len(split.test) and not test:
        raise InputError(f"{split.corpus.name}: no held-out sentence has a place for errors={config['errors']['name']}")

    notes = []
    if shortfall := (tuning_tally + test_tally).shortfall(generator.settings):
        notes.append(shortfall)
    if near_copies := len(split.train) - len(train):
        notes.append(f"{near_copies} corpus sentences are near copies of held-out ones, and were left out")
    errors = ErrorSet(tuning, test, notes, VERSION, generator.filtered_by, generator.settings.pairs_apart)
    if (pinned := config["dataset"].get("fingerprint", errors.fingerprint)) != errors.fingerprint:
        raise InputError(
            f"{dataset_name(config)} came out as {errors.fingerprint}, not as the pinned {pinned}; "
            "leave its corpus, language, errors and split as they are, and install with -c constraints.txt"
        )
    return Inputs(train, errors, _lazy_analyser(config, train, withheld), withheld)


def _given_inputs(config: Config) -> Inputs:
    given = _within_tuning_limit(config, _given_set(_key(config, "dataset", "language")))
    corpus = _training_text(_key(config, "corpus", "language"))
    language, notes = corpus.language, list(given.notes)
    if (first := language.first_in_other_script([(pair.id, pair.source) for pair in given.test[:500]])) is not None:
        where = config["dataset"].get("path") or config["dataset"].get("source") or dataset_name(config)
        notes.append(f"this set is not in the script of language={language.code}")
        log.warning("%s:%s: %s", where, first, notes[-1])

    # A published set must stay whole to be comparable, so it is the training text that loses a shared sentence.
    protected = sentences_of(given.tuning + given.test, language)
    train = without_copies(corpus, protected - excluded_sentences(config, language)) if len(corpus) else corpus
    if len(corpus) and not len(train):
        raise InputError(f"{corpus.name}: every sentence of this corpus is also in {dataset_name(config)}")
    if shared := len(corpus) - len(train):
        notes.append(f"{shared} corpus sentences are also in this set, or nearly so, and were left out")
    withheld = {sentence_key(text, language) for text in protected if len(text.split()) >= SHORTEST_COPY}
    inputs = Inputs(train, replace(given, notes=notes), _lazy_analyser(config, train, withheld), withheld)
    return _with_generated_tuning(config, inputs, protected) if _lacks_tuning_errors(config) else inputs


def _within_tuning_limit(config: Config, given: ErrorSet) -> ErrorSet:
    """A hub's split may have millions of pairs, so it is cut before the corpus is searched for them."""
    return cut_down(given, config["split"] | {"max_test": None}) if "id" in config["dataset"] else given


def _with_generated_tuning(config: Config, inputs: Inputs, protected: Collection[str]) -> Inputs:
    """The set keeps its own few pairs if the corpus is in another language, or too small to give more errors."""
    own, scheme = inputs.errors.tuning, scheme_named(config["scheme"])
    if is_english_in_other_language(config) or not inputs.train.survey.is_in_script:
        code = inputs.train.language.code
        note = f"no tuning pairs were generated, as the corpus {inputs.train.name} is not in language={code}"
        log.warning("%s; name one that is, or give the set a train split", note)
        return replace(inputs, errors=replace(inputs.errors, notes=[*inputs.errors.notes, note]))
    rest, tuning = _generate_tuning(config, inputs, protected, config["split"]["max_tuning"])
    own_errors = count_errors(own, scheme)
    if own and count_errors(tuning, scheme) <= own_errors:
        return inputs
    lack = f"too few errors to tune on ({own_errors} in {len(own)} pairs)" if own else "no tuning pairs"
    note = (
        f"this set has {lack}, so {len(tuning)} {'pairs ' if own else ''}were generated from held-out corpus text "
        f"(errors={config['errors']['name']})"
    )
    return replace(rest, errors=replace(rest.errors, tuning=tuning, notes=[*rest.errors.notes, note]))


def _generate_tuning(
    config: Config, inputs: Inputs, protected: Collection[str], most: int | None
) -> tuple[Inputs, list[Pair]]:
    """The inputs without the text in which the pairs are generated, and the pairs."""
    only_tuning = config | {"split": config["split"] | {"test": 0, "max_tuning": most}}
    if keeps_back(config):
        kept_back = _split(_key(only_tuning, "corpus", "language", "split")).tuning
        train, clean_text, withheld = inputs.train, without_copies(kept_back, protected), inputs.withheld
    else:
        split = held_out(only_tuning, inputs.train)
        train, clean_text, withheld = split.train, split.tuning, split.held_out_keys().union(inputs.withheld)
    analyser = _lazy_analyser(config, train, withheld)
    tuning, _ = _generator(config, inputs.train, analyser).pairs("train", clean_text)
    return replace(inputs, train=train, get_analyser=analyser, withheld=withheld), tuning


def _with_pool(config: Config, inputs: Inputs) -> Inputs:
    pooled, wanted = pooled_sets(config), generated_for_pool(config)
    if not (pooled or wanted):
        return inputs
    language, errors = inputs.train.language, inputs.errors
    own = sentences_of(errors.tuning + errors.test, language)
    if wanted:
        inputs, generated = _generate_tuning(config, inputs, own, wanted)
        pooled.append(generated)
    pooled = [apart_from(pairs, own, language) for pairs in pooled]
    note = f"{sum(map(len, pooled))} further pairs are pooled with its {len(errors.tuning)} tuning pairs (pool)"
    return replace(inputs, errors=replace(errors, notes=[*errors.notes, note]), pooled=pooled)
