"""Text and pairs that the benchmarks of `spellbench check` share."""

import os
import re
from pathlib import Path
from random import Random

from spellbench.config.composing import compose, configs, resolved
from spellbench.config.instantiating import Config
from spellbench.data import pair_sources
from spellbench.data.corpus import Corpus, Document
from spellbench.data.pairs import ErrorSet
from spellbench.data.splitting import Split
from spellbench.pipeline.corpora import kept_back_split, open_corpus

_BEFORE_CLOSER = re.compile(r" (?=[.,;:!?)%]|n't\b|'(?:s|m|d|ll|re|ve)\b)|(?<=[($]) ", re.IGNORECASE)
_RUN = 12  # sentences in a row


def config_of(*overrides: str) -> Config:
    with configs():
        return resolved(compose(overrides))


def error_set(name: str) -> ErrorSet:
    return pair_sources.files(str(Path(os.environ["SPELLBENCH_DATA"], "errors", name)))


def untokenised(text: str) -> str:
    return _BEFORE_CLOSER.sub("", text.replace("`` ", '"').replace(" ''", '"'))


def named_corpus(name: str) -> Corpus:
    return open_corpus(config_of(f"corpus={name}"))


def kept_back_articles() -> Split:
    config = config_of("corpus=en-wiki")
    return kept_back_split(config, open_corpus(config))


def runs_of(corpus: Corpus) -> list[Document]:
    """Its sentences in short runs, in an order that is random but always the same."""
    runs = [
        Document(f"{document.name}:{start}", [untokenised(text) for text in document.texts[start : start + _RUN]])
        for document in corpus.documents
        for start in range(0, len(document.texts), _RUN)
    ]
    Random(1).shuffle(runs)
    return runs


def development_text() -> dict[str, list[Document]]:
    """Clean text that `check` may be fitted on."""
    masc = [run for run in runs_of(named_corpus("en-masc")) if all(map(str.isascii, run.texts))]  # some is garbled
    return {
        "en-brown": runs_of(named_corpus("en-brown")),
        "en-masc": masc,
        "en-wiki": runs_of(kept_back_articles().tuning),
    }
