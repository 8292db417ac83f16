"""Fits the weights with which `check` tells slips from terms, and writes them into spellbench/checking/slips.json.

    SPELLBENCH_DATA=... CLONES=... python -m benchmarks.slip_weights

It reads the train splits only, and prints what each threshold would change when a word's own cases are held out.
"""

import json
import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GroupKFold, cross_val_predict

from spellbench import Checker, Finding, Model, Sentence
from spellbench.checking.slip_features import Doubt
from spellbench.checking.slips import WEIGHTS, Slips
from spellbench.checking.two_models import on_non_words
from spellbench.data.lexicon import Lexicon
from spellbench.evaluation.schemes import SCHEMES

from .documents import encyclopaedia, technical_documents, web_text
from .right_changes import is_right
from .samples import error_set

_DOCUMENTS, _MINED = "whole documents", "en-docs-nonword"


class Case(NamedTuple):
    source: str
    typed: str
    features: dict[str, float]
    is_right: bool


class Recorder(Slips):
    def __init__(self, original: Slips) -> None:
        self._sources, self.seen = original._sources, list[tuple[Doubt, dict[str, float]]]()

    def probability(self, doubt: Doubt, features: dict[str, float]) -> float:
        self.seen.append((doubt, features))
        return 0.0


class OnlyWithNonWords(Model):
    """It spares the model the other sentences, which are most."""

    def __init__(self, model: Model, lexicon: Lexicon) -> None:
        self._model, self._lexicon = model, lexicon

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        return on_non_words(self._model, sentences, self._lexicon)


def cases() -> Iterator[Case]:
    checker = Checker()
    assert checker._slips is not None
    checker._slips = recorder = Recorder(checker._slips)
    checker._model = OnlyWithNonWords(checker._model, recorder._sources.lexicon)

    def doubts(text: str, name: str) -> list[tuple[Doubt, dict[str, float]]]:
        recorder.seen = []
        checker.check(text, name)
        return recorder.seen

    for name, text, _ in (*technical_documents("train", 300_000), *web_text("train"), *encyclopaedia()):
        yield from (Case(_DOCUMENTS, d.typed, facts, is_right(d.typed, d.meant)) for d, facts in doubts(text, name))
    for name in ("en-jfleg", "en-bea", _MINED):
        for pair in (pair for pair in error_set(name).tuning if pair.source != pair.target):
            edits = SCHEMES["spellrueval"].edits(pair.source, pair.target)
            gold = {(pair.source[edit.start : edit.end].lower(), edit.replacement.lower()) for edit in edits}
            yield from (Case(name, d.typed, facts, (d.typed, d.meant) in gold) for d, facts in doubts(pair.source, "a"))


def main() -> None:
    logging.disable(logging.WARNING)
    found = list(cases())
    sources, right = np.array([case.source for case in found]), np.array([case.is_right for case in found])
    # Every mined sentence here has an error. A weight of their own takes that up, and is left out afterwards.
    table = np.column_stack([[list(case.features.values()) for case in found], sources == _MINED])
    uses = Counter(case[:2] for case in found)
    importance = np.array([uses[case[:2]] ** -0.5 for case in found])
    regression = LogisticRegression(fit_intercept=False, max_iter=1000)
    folds = GroupKFold().split(table, groups=[case.typed for case in found])
    options = {"cv": folds, "method": "predict_proba", "params": {"sample_weight": importance}}
    held_out = cross_val_predict(regression, table, right, **options)[:, 1]
    for threshold in (0.38, 0.6, 0.68, 0.75, 0.9):
        passed = right[(held_out >= threshold) & (sources == _DOCUMENTS)]
        print(f"from {threshold}: {passed.sum()} right and {(~passed).sum()} wrong in {_DOCUMENTS}")
    weights = regression.fit(table, right, importance).coef_[0].round(2).tolist()
    WEIGHTS.write_text(json.dumps(dict(zip(found[0].features, weights[:-1], strict=True)), indent=1) + "\n")


if __name__ == "__main__":
    main()
