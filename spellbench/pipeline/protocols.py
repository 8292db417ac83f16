"""Steps from our protocol towards a paper's. They show why figures differ, and are no way to measure a system."""

from collections.abc import Sequence
from dataclasses import replace

from ..config.instantiating import Config
from ..data.corpus import Corpus, Document
from ..data.pairs import ErrorSet, Pair
from ..exceptions import InputError


def trains_on_test_text(config: Config) -> bool:
    return bool(config["split"].get("test_text_in_training"))


def keeps_only_errors(config: Config) -> bool:
    return bool(config["split"].get("only_sentences_with_errors"))


def without_clean_sentences(errors: ErrorSet, max_tuning: int | None, max_test: int | None) -> ErrorSet:
    def with_errors(pairs: Sequence[Pair]) -> list[Pair]:
        return [pair for pair in pairs if pair.source not in pair.references]

    if errors.test and not with_errors(errors.test):
        raise InputError("split.only_sentences_with_errors=true leaves no sentence to test on")
    return replace(errors, tuning=with_errors(errors.tuning)[:max_tuning], test=with_errors(errors.test)[:max_test])


def with_corrected_sentences(train: Corpus, whole: Corpus, errors: ErrorSet) -> Corpus:
    """The training text and the set's targets, with the trees that the whole corpus has for them.

    The tuning targets go in too, so that a threshold is chosen under the conditions of the test.
    """
    wanted = dict.fromkeys(pair.target for pair in errors.tuning + errors.test)
    added = []
    for document in whole.documents:
        added.append(document.select([at for at, text in enumerate(document.texts) if text in wanted]))
    found = {text for document in added for text in document.texts}
    others = Document("targets", [text for text in wanted if text not in found])
    return train.with_documents([*train.documents, *added, others])
