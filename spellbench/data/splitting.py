"""Keeping training text and held-out text apart."""

import random
from collections.abc import Collection
from typing import NamedTuple

from ..languages.language import Language
from ..problems import InputError, check_number
from .corpus import Corpus, Document

_BLOCK_SENTENCES = 50
_FEWEST_DOCUMENTS = 10


class Split(NamedTuple):
    train: Corpus
    tuning: Corpus
    test: Corpus


def sentence_key(text: str, language: Language) -> str:
    """Equal for sentences that differ only in case, spacing, punctuation or script."""
    return "".join(filter(str.isalnum, language.normalise_text(text)))


def split_corpus(corpus: Corpus, seed: int, tuning: float, test: float) -> Split:
    """Hold out these shares of the sentences, as whole documents where the corpus has enough of them."""
    check_number("split.tuning", tuning, 0, 0.45)
    check_number("split.test", test, 0, 0.45)
    quotas = [share * len(corpus) for share in (test, tuning)]
    units = corpus.documents
    held_out = _fill(units, quotas, seed) if len(units) >= _FEWEST_DOCUMENTS else None
    if held_out is None:
        smallest = min((quota for quota in quotas if quota), default=1)
        units = blocks(corpus.documents, max(1, min(_BLOCK_SENTENCES, int(smallest / 2))))
        held_out = _fill(units, quotas, seed)
    if held_out is None or sum(map(len, held_out)) == len(units):
        raise InputError(f"the corpus {corpus.name} is too small to split: it has {len(corpus)} sentences")
    taken = {index for indices in held_out for index in indices}
    train = corpus.with_documents([unit for index, unit in enumerate(units) if index not in taken])
    test_part, tuning_part = (corpus.with_documents([units[at] for at in sorted(part)]) for part in held_out)
    seen = sentence_keys(train)
    tuning_part = without_sentences(tuning_part, seen)
    return Split(train, tuning_part, without_sentences(test_part, seen | sentence_keys(tuning_part)))


def _fill(units: list[Document], quotas: list[float], seed: int) -> list[list[int]] | None:
    """Units for each quota, overshooting it by half at most; None if they are too coarse for that."""
    order = list(range(len(units)))
    random.Random(seed).shuffle(order)
    parts = []
    for quota in quotas:
        part, size = [], 0
        for index in order:
            if size < quota and size + len(units[index].texts) <= max(1.5 * quota, quota + 1):
                part.append(index)
                size += len(units[index].texts)
        if size < quota:
            return None
        taken = set(part)
        order = [index for index in order if index not in taken]
        parts.append(part)
    return parts


def blocks(documents: list[Document], size: int) -> list[Document]:
    return [
        document.select(range(start, min(start + size, len(document.texts))), f"{document.name}@{start}")
        for document in documents
        for start in range(0, len(document.texts), size)
    ]


def sentence_keys(corpus: Corpus) -> set[str]:
    return {sentence_key(text, corpus.language) for text in corpus.texts()}


def without_sentences(corpus: Corpus, keys: Collection[str]) -> Corpus:
    def kept(document: Document) -> list[int]:
        texts = enumerate(document.texts)
        return [index for index, text in texts if sentence_key(text, corpus.language) not in keys]

    return corpus.with_documents([document.select(kept(document)) for document in corpus.documents])


def sample(corpus: Corpus, sentences: int | None, seed: int) -> Corpus:
    """At most this many sentences, in runs and in order, so that each keeps its surroundings."""
    if sentences is None or len(corpus) <= sentences:
        return corpus
    runs = [
        (number, range(start, min(start + _BLOCK_SENTENCES, len(document.texts))))
        for number, document in enumerate(corpus.documents)
        for start in range(0, len(document.texts), _BLOCK_SENTENCES)
    ]
    random.Random(seed).shuffle(runs)
    kept: dict[int, list[int]] = {}
    for number, run in runs:
        kept.setdefault(number, []).extend(run[:sentences])
        sentences -= len(run[:sentences])
    return corpus.with_documents([corpus.documents[at].select(sorted(kept[at])) for at in sorted(kept)])
