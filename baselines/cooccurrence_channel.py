"""`cooccurrence-channel`: the noisy channel of `trigram`, with co-occurrence as the context scorer."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np

from spellbench.data.ragged import expand
from spellbench.model import Example, Training
from spellbench.settings import between, setting, with_default

from .shared.channel.channels import Channel, UniformChannel
from .shared.channel.class_features import CLASS_FEATURES, ClassFeatures
from .shared.channel.corrector import ChannelCorrector, ChannelSettings
from .shared.channel.suspects import ContextScorer, Suspects
from .shared.listwise import HypothesisLists, fit_costs
from .shared.parts import Parts
from .shared.topics.association import Association, FormsAtDistance, LemmaAssociation, Surroundings

_OFFSETS = (-2, -1, 1, 2)
_BATCH = 256
_MOST_RIGHT_WORDS = 15_000  # to learn from; an even sample of them only shifts the intercept
_REGULARISATION = 1.0


class CooccurrenceSettings(ChannelSettings):
    sentence: bool = setting(True, "whether the lemmas of the same sentence count")
    near: bool = setting(True, "whether the lemmas within two content words count")
    positional: bool = setting(True, "whether the forms one and two tokens before and after count")
    word_classes: bool = with_default(ChannelSettings, "word_classes", True)
    smoothing: Annotated[float, between(1e-6)] = setting(100.0, "so many pairs draw a word's counts towards chance")


class CooccurrenceChannel(ChannelCorrector):
    settings: CooccurrenceSettings
    family = "co-occurrence"

    def make_scorer(self, parts: Parts) -> ContextScorer:
        scorer = CooccurrenceScorer(parts, self.settings)

        def learned(training: Training) -> dict[str, float]:
            is_fitted_later = self.settings.channel == "fitted"
            return scorer.learned(training.tuning, UniformChannel(self.lexicon) if is_fitted_later else self.channel)

        scorer.weights = parts.value("cooccurrence-weights", learned)
        of_context = (f"{name} {value:.2f}" for name, value in scorer.weights.items() if name not in CLASS_FEATURES)
        parts.training.notes.append(f"weights: {', '.join(of_context)}")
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
        self._classes = ClassFeatures(parts.analyser, self._lexicon) if settings.word_classes else None
        contexts = [*self._of_lemmas, *(f"at {offset:+}" for offset in self._of_forms)]
        classes = CLASS_FEATURES if settings.word_classes else ()
        self.weights = {"frequency": 1.0} | dict.fromkeys(contexts, 0.5) | dict.fromkeys(classes, 0.0)

    def gains(self, suspects: Suspects) -> np.ndarray:
        return np.asarray(self._features(suspects) @ np.array(list(self.weights.values())))

    def _features(self, suspects: Suspects) -> np.ndarray:
        """A row for each candidate, and a column for each of `weights`."""
        around, owner = Surroundings(suspects, self._text), suspects.suspect_of_candidate
        # The typed words are scored with the candidates, ahead of them.
        suspect = np.append(np.arange(len(suspects)), owner)
        forms = np.append(around.form_at(0), self._corpus_ids[suspects.words])
        fits = {"frequency": self._log_counts[forms]}
        fits |= {name: lemmas.mean_pmi(around, suspect, forms) for name, lemmas in self._of_lemmas.items()}
        for offset, association in self._of_forms.items():
            fits[f"at {offset:+}"] = association.pmi(forms, around.form_at(offset)[suspect])
        columns = {name: values[len(suspects) :] - values[owner] for name, values in fits.items()}
        if self._classes is not None:
            columns |= self._classes.of(suspects)
        return np.column_stack([columns[name] for name in self.weights])

    def learned(self, tuning: Sequence[Example], channel: Channel) -> dict[str, float]:
        """By multinomial logistic regression: a word is right as typed, or one of its candidates is."""
        words = sum(len(example.sentence.word_positions) for example in tuning)
        step = 1 + words // _MOST_RIGHT_WORDS
        batches = (self._lists(tuning[at : at + _BATCH], channel, step) for at in range(0, len(tuning), _BATCH))
        # The last two weights are the error rates of real words and of non-words, which the corrector fits again.
        prior = -np.array([*self.weights.values(), -5.0, 0.0])
        costs = fit_costs([lists for lists in batches if lists is not None], prior, _REGULARISATION)
        return dict(zip(self.weights, (-costs).tolist(), strict=False))

    def _lists(self, examples: Sequence[Example], channel: Channel, step: int) -> HypothesisLists | None:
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
            np.insert(np.column_stack([self._features(used), is_known, ~is_known]), starts, 0, axis=0),
            np.insert(is_meant[candidates], starts, meant[is_used] < 0).astype(float),
            np.insert(-channel.log_probs(used), starts, 0),
        )
