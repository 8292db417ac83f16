"""`scorer=cooccurrence`: how strongly a word goes with the words around it in the corpus."""

from collections.abc import Collection, Sequence
from typing import Annotated

import numpy as np

from spellbench.data.ragged import expand
from spellbench.data.suspects import ContextScorer, Suspects
from spellbench.model import Example
from spellbench.settings import between, setting

from ..shared.channel.assembled_scorer import AssembledScorer, ScorerSettings
from ..shared.channel.channels import Channel, UniformChannel
from ..shared.channel.class_features import CLASS_FEATURES, ClassFeatures
from ..shared.channel.decision import USUAL_LOG_RATES
from ..shared.listwise import HypothesisLists, fit_costs
from ..shared.parts import Parts
from ..shared.topics.association import Association, FormsAtDistance, LemmaAssociation, Surroundings

_OFFSETS = (-2, -1, 1, 2)
_BATCH = 256
_MOST_RIGHT_WORDS = 15_000  # to learn from; an even sample of them only shifts the intercept
_REGULARISATION = 1.0


class CooccurrenceSettings(ScorerSettings):
    sentence: bool = setting(True, "whether the lemmas of the same sentence count")
    near: bool = setting(True, "whether the lemmas within two content words count")
    positional: bool = setting(True, "whether the forms one and two tokens before and after count")
    own_classes: bool = setting(False, "whether it also weighs the word classes itself, which no other scorer does")
    smoothing: Annotated[float, between(1e-6)] = setting(100.0, "so many pairs draw a word's counts towards chance")


class Cooccurrence(AssembledScorer):
    settings: CooccurrenceSettings
    family = "co-occurrence"

    def build(self, parts: Parts) -> ContextScorer:
        scorer = CooccurrenceScorer(parts, self.settings)
        scorer.weights = parts.value("cooccurrence-weights", lambda training: scorer.learned(training.tuning))
        of_context = {name: weight for name, weight in scorer.weights.items() if name not in CLASS_FEATURES}
        told = ", ".join(f"{name} {weight:.2f}" for name, weight in of_context.items())
        parts.training.notes.append(f"weights: {told}")
        return scorer


class CooccurrenceScorer(ContextScorer):
    """A candidate's gain is a weighted sum of how much higher its PMIs and its frequency are than the typed word's."""

    def __init__(self, parts: Parts, settings: CooccurrenceSettings) -> None:
        self._lexicon, self._text = parts.lexicon, parts.vocabulary
        self._corpus_ids = self._lexicon.ids_in(self._text.index, -1)
        self._log_counts = np.log(np.append(self._text.counts, 0) + 0.5)
        self._of_lemmas = {
            name: LemmaAssociation(parts, settings.smoothing, only_near=name == "near")
            for name, is_used in (("sentence", settings.sentence), ("near", settings.near))
            if is_used
        }
        self._of_forms = {}
        for offset in _OFFSETS if settings.positional else ():
            pairs = parts.derive(f"forms-{abs(offset)}-apart", FormsAtDistance, distance=abs(offset))
            self._of_forms[offset] = Association(pairs, len(self._text.forms), settings.smoothing, offset > 0)
        self._classes = ClassFeatures(parts.analyser, self._lexicon)
        contexts = [*self._of_lemmas, *(f"at {offset:+}" for offset in self._of_forms)]
        self.weights = {"frequency": 1.0} | dict.fromkeys(contexts, 0.5)
        if settings.own_classes:
            self.weights |= dict.fromkeys(CLASS_FEATURES, 0.0)

    def gains(self, suspects: Suspects) -> np.ndarray:
        return np.asarray(self._features(suspects, self.weights) @ np.array(list(self.weights.values())))

    def _features(self, suspects: Suspects, names: Collection[str]) -> np.ndarray:
        """A row for each candidate, and a column for each of these names."""
        around, owner = Surroundings(suspects, self._text), suspects.suspect_of_candidate
        # The typed words are scored with the candidates, ahead of them.
        suspect = np.append(np.arange(len(suspects)), owner)
        forms = np.append(around.form_at(0), self._corpus_ids[suspects.words])
        fits = {"frequency": self._log_counts[forms]}
        fits |= {name: lemmas.mean_pmi(around, suspect, forms) for name, lemmas in self._of_lemmas.items()}
        for offset, association in self._of_forms.items():
            fits[f"at {offset:+}"] = association.pmi(forms, around.form_at(offset)[suspect])
        columns = {name: values[len(suspects) :] - values[owner] for name, values in fits.items()}
        if any(name in CLASS_FEATURES for name in names):
            columns |= self._classes.of(suspects)
        return np.column_stack([columns[name] for name in names])

    def learned(self, tuning: Sequence[Example]) -> dict[str, float]:
        """By multinomial logistic regression: a word is right as typed, or one of its candidates is.

        The word classes and the error rates explain part of that choice, so they are fitted too. They say nothing of
        the context and belong to the corrector, so their weights are then left out, unless it has `own_classes`.
        """
        prior = self.weights | dict.fromkeys(CLASS_FEATURES, 0.0)
        words = sum(len(example.sentence.word_positions) for example in tuning)
        step, channel = 1 + words // _MOST_RIGHT_WORDS, UniformChannel(self._lexicon)
        lists = [self._lists(tuning[at : at + _BATCH], prior, channel, step) for at in range(0, len(tuning), _BATCH)]
        costs = fit_costs(list(filter(None, lists)), -np.array([*prior.values(), *USUAL_LOG_RATES]), _REGULARISATION)
        return dict(zip(self.weights, (-costs).tolist(), strict=False))

    def _lists(
        self, examples: Sequence[Example], names: Collection[str], channel: Channel, step: int
    ) -> HypothesisLists | None:
        """Of the wrong words whose correction is a candidate, and of every `step`th right word."""
        lexicon = self._lexicon
        suspects = Suspects.of_neighbours([example.sentence for example in examples], lexicon)
        corrections = {
            (row, edit.start): lexicon.index.get(lexicon.language.normalise(edit.replacement), len(lexicon))
            for row, example in enumerate(examples)
            for edit in example.edits
            if edit.start < edit.end
        }
        places = zip(suspects.sentence.tolist(), suspects.position.tolist(), strict=True)
        meant = np.array([corrections.get((row, suspects.sentences[row].span(at)[0]), -1) for row, at in places], int)
        is_meant = suspects.words == meant[suspects.suspect_of_candidate]
        is_used = (meant < 0) & (np.arange(len(suspects)) % step == 0) & ~suspects.is_name
        is_used[suspects.suspect_of_candidate[is_meant]] = True
        if not is_used.any():
            return None
        candidates = expand(suspects.offsets[:-1][is_used], np.diff(suspects.offsets)[is_used])[1]
        used = suspects.keeping(candidates)
        starts, is_known = used.offsets[:-1], used.is_known[used.suspect_of_candidate]
        # Each list opens with the word as typed, whose features and cost are 0.
        return HypothesisLists(
            np.insert(used.suspect_of_candidate, starts, np.arange(len(used))),
            np.insert(np.column_stack([self._features(used, names), is_known, ~is_known]), starts, 0, axis=0),
            np.insert(is_meant[candidates], starts, meant[is_used] < 0).astype(float),
            np.insert(-channel.log_probs(used), starts, 0),
        )
