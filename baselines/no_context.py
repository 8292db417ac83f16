"""`no-context`: a baseline that sees only the word, its candidates and their frequencies."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from spellbench.data.ragged import offsets_of, rank_in_group
from spellbench.data.suspects import Suspects
from spellbench.data.word_likeness import Likeness
from spellbench.evaluation.counts import Counts
from spellbench.evaluation.threshold import best_threshold
from spellbench.model import Example, Finding, Training
from spellbench.text.sentences import Sentence

from .shared.boosted_trees import BoostedTrees
from .shared.channel.channels import mistyped_words
from .shared.channel.class_features import ClassFeatures
from .shared.parts import Assembled, Parts

_FOLDS = 3
_TREES = {"max_iter": 80, "max_leaf_nodes": 12, "min_samples_leaf": 40, "l2_regularization": 3.0, "max_bins": 32}
_Answers = dict[str, tuple[float, tuple[str, ...]]]  # by typed word: its best candidate's probability, and suggestions


class _Candidates:
    """Of some typed words: a row of features for each word one edit from each."""

    def __init__(self, typed: list[str], model: "NoContext") -> None:
        lexicon = model.lexicon
        near = lexicon.neighbours(typed)
        self.typed, sizes = typed, np.array(list(map(len, near)), dtype=np.int64)
        self.offsets, self.owner = offsets_of(sizes), np.repeat(np.arange(len(typed)), sizes)
        self.words = np.concatenate([np.empty(0, np.int64), *near])
        self.pairs = [(typed[at], lexicon.forms[word]) for at, word in zip(self.owner, self.words, strict=True)]
        nowhere = np.zeros((2, len(typed)), np.int64)
        self.features = self._features(model, model.classes.of(Suspects.of_places([], lexicon, nowhere, typed, near)))

    def _features(self, model: "NoContext", of_classes: dict[str, np.ndarray]) -> np.ndarray:
        lexicon, owner = model.lexicon, self.owner
        typed_forms, candidate_forms = [pair[0] for pair in self.pairs], [pair[1] for pair in self.pairs]
        unlisted = lexicon.frequencies.min(initial=1) / 10
        of_typed = np.array([lexicon.frequencies[lexicon.index[f]] if f in lexicon else unlisted for f in self.typed])
        frequency, typed_frequency = lexicon.frequencies[self.words], of_typed[owner]
        rank = np.empty(len(owner))
        rank[np.lexsort((-frequency, owner))] = rank_in_group(owner)
        return np.column_stack(
            [
                np.log(typed_frequency),
                np.log(frequency),
                np.log(frequency / typed_frequency),
                rank,
                frequency / np.bincount(owner, frequency)[owner],
                np.bincount(owner)[owner],
                np.bincount(owner, of_classes["same tag"])[owner],
                list(map(len, typed_forms)),
                *of_classes.values(),
                model.likeness.table(typed_forms, candidate_forms),
            ]
        )


class NoContext(Assembled):
    """Gradient-boosted trees, learned on the tuning pairs. A sentence's words have no say in each other's scores."""

    batch_size = 4096  # its cost goes by the different words of a batch
    learns_from_errors = True

    def assemble(self, parts: Parts) -> None:
        self.lexicon, self.classes = parts.lexicon, ClassFeatures(parts.analyser, parts.lexicon)
        self.likeness = Likeness(parts.language)
        self._most_findings = parts.value("most-findings", lambda t: max((len(e.edits) for e in t.tuning), default=0))
        learned = parts.value("trees", self._learned)
        self._learners, self.threshold = (
            [BoostedTrees(**trees) for trees in learned["folds"]],
            float(learned["threshold"]),
        )

    def _learned(self, training: Training) -> dict[str, Any]:
        """Trees flatter the pairs that they learned from, so the threshold is chosen on pairs that they did not."""
        tuning, folds, steps = training.tuning, [], []
        candidates = _Candidates(_words_of([example.sentence for example in tuning]), self)
        for fold in range(_FOLDS):
            others = [example for number, example in enumerate(tuning) if number % _FOLDS != fold]
            if (learner := self._learner(candidates, others, training.seed)) is not None:
                folds.append(vars(learner))
                answers = self._answers(candidates, [learner])
                steps += [step for example in tuning[fold::_FOLDS] for step in self._steps(example, answers)]
        threshold = best_threshold(steps, sum(len(example.edits) for example in tuning), "correction.f1")
        return {"folds": folds, "threshold": str(threshold)}  # as text, since JSON has no infinity

    def _learner(self, candidates: _Candidates, examples: Sequence[Example], seed: int) -> BoostedTrees | None:
        from sklearn.ensemble import HistGradientBoostingClassifier

        seen = Counter(form for example in examples for form in example.sentence.forms)
        errors = Counter(mistyped_words(examples, self.lexicon))
        hits = np.array([errors[pair] for pair in candidates.pairs])
        misses = np.array([seen[typed] for typed, _ in candidates.pairs]) - hits
        if not (hits > 0).any() or not (misses > 0).any():
            return None
        features = np.vstack([candidates.features[hits > 0], candidates.features[misses > 0]])
        is_hit = np.arange(len(features)) < np.count_nonzero(hits)
        learner = HistGradientBoostingClassifier(early_stopping=False, random_state=seed, **_TREES)
        learner.fit(features, is_hit, sample_weight=np.append(hits[hits > 0], misses[misses > 0]))
        return BoostedTrees.of(learner)

    def _answers(self, candidates: _Candidates, learners: Sequence[BoostedTrees]) -> _Answers:
        if not (learners and candidates.pairs):
            return {}
        scores = np.mean([learner.probabilities(candidates.features) for learner in learners], axis=0)
        order = np.lexsort((-scores, candidates.owner))
        starts, ends = candidates.offsets[:-1], candidates.offsets[1:]
        return {
            typed: (float(scores[order[start]]), self.lexicon.spell(candidates.words[order[start:end][:5]]))
            for typed, start, end in zip(candidates.typed, starts, ends, strict=True)
            if start < end
        }

    def _findings(self, sentence: Sentence, answers: _Answers) -> list[Finding]:
        """No more than a tuning sentence has errors."""
        places = [at for at in sentence.word_positions if sentence.forms[at] in answers]
        places = [at for at in places if not sentence.looks_like_name(at)]
        places.sort(key=lambda at: -answers[sentence.forms[at]][0])
        return [Finding.at(sentence, at, *answers[sentence.forms[at]]) for at in places[: self._most_findings]]

    def _steps(self, example: Example, answers: _Answers) -> list[tuple[float, Counts]]:
        normalise = self.lexicon.language.normalise
        gold = {(edit.start, edit.end, normalise(edit.replacement)) for edit in example.edits}
        return [
            (score, Counts(proposed_edits=1, correct_edits=int((start, end, normalise(suggestions[0])) in gold)))
            for start, end, score, suggestions, _ in self._findings(example.sentence, answers)
        ]

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        answers = self._answers(_Candidates(_words_of(sentences), self), self._learners)
        return [self._findings(sentence, answers) for sentence in sentences]


def _words_of(sentences: Sequence[Sentence]) -> list[str]:
    return sorted({sentence.forms[at] for sentence in sentences for at in sentence.word_positions})
