"""`mlm`: the noisy channel with a pretrained masked LM as its scorer. Torch is imported when it is fitted."""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np

from spellbench.model import Training
from spellbench.settings import CountOrZero, between, setting
from spellbench.text.sentences import Sentence

from .neural.masked_lms import MaskedLm, masked_lm
from .neural.piece_counts import PieceCounts, PiecesSaved, several_pieces
from .neural.pretrained import FAST_BATCH, MaskedSettings, PretrainedCorrector
from .shared.channel.channels import AnyWordChannel, Channel
from .shared.channel.regression import Expert
from .shared.channel.remembering import RememberingScorer
from .shared.channel.screens import Screen
from .shared.channel.suspects import ContextScorer, Suspects
from .shared.channel.text_scoring import word_gaps
from .shared.parts import Parts

# How far under the log odds of `doubt` the cheap screen lies, and the rough pass's for words of several pieces.
_NGRAM_MARGIN, _SEVERAL_PIECES_MARGIN = 4.5, 1.0


class MlmSettings(MaskedSettings):
    mode: Literal["fast", "slot", "pll", "unmasked"] = setting(
        "slot", "slot is exact; pll scores the whole sentence; unmasked leaves the typed word visible"
    )
    doubt: Annotated[float, between(1e-12, 0.5)] = setting(
        0.03, "the fast mode reads an edit closely if its rough pass gives it this probability"
    )
    proposals: CountOrZero = setting(0, "the model's own best words for each place, as further candidates")


class Mlm(PretrainedCorrector):
    """In the mode `fast`, a cheap scorer drops the hopeless candidates, one rough pass over the sentence scores the
    rest, and those that are then right with a probability of `doubt` are read closely. The other modes are exact.
    """

    settings: MlmSettings
    family = "masked LM"

    def set_up(self) -> None:
        super().set_up()
        settings = self.settings
        # Proposals mask every word alone anyway, and the screens would drop them for their spelling.
        self._mode = "slot" if settings.mode == "fast" and settings.proposals else settings.mode
        settings.check_backend()
        if self._mode == "fast":
            self.batch_size = FAST_BATCH

    def fit(self, training: Training) -> None:
        super().fit(training)
        if self._mode == "fast" and self.settings.channel == "fitted" and self.needs_tuning_pairs:
            self.threshold = self.steady_threshold(training.tuning)

    def make_scorer(self, parts: Parts) -> ContextScorer:
        from .neural.fast_scoring import CloseScorer, RoughScorer
        from .neural.masked_scoring import MaskedScorer

        source, lexicon = self.settings, parts.lexicon
        network = masked_lm(parts, source.backend, source)
        backend, encoder = network.backend, network.encoder
        self._exact = MaskedScorer(
            backend,
            network.tokenizer,
            source.window,
            whole_sentence=self._mode == "pll",
            unmasked=self._mode == "unmasked",
        )
        self._piece_counts = PieceCounts(encoder.of_word, lexicon)
        if self.settings.proposals:
            # Only whole words of the lexicon may be proposed, never a piece such as ##ts.
            encoded = enumerate(map(encoder.of_word, lexicon.spellings))
            whole = {ids[0]: word for word, ids in reversed(list(encoded)) if len(ids) == 1}
            whole.pop(encoder.unknown, None)
            self._whole_pieces, self._whole_words = np.array(list(whole.items()), dtype=np.int64).reshape(-1, 2).T

        if self._mode != "fast":
            return network.in_context(self._exact)
        rough = self.rough_network(parts) or network
        self._rough = rough.in_context(RoughScorer(rough.backend, rough.encoder, source.window))
        self._rough_counts = PieceCounts(rough.encoder.of_word, lexicon)
        network.normalise_over_scripts(parts)
        return network.in_context(CloseScorer(backend, encoder, source.window))

    def rough_network(self, parts: Parts) -> MaskedLm | None:
        """Another one for the rough pass, if there is one."""
        return None

    def add_screens(self, parts: Parts) -> None:
        if self._mode != "fast":
            super().add_screens(parts)
            return
        least, counts = np.log(self.settings.doubt / (1 - self.settings.doubt)), self._rough_counts

        def least_after_rough(suspects: Suspects) -> np.ndarray:
            return np.asarray(least - _SEVERAL_PIECES_MARGIN * (np.maximum(*counts.of(suspects)) > 1))

        ngrams = self.cheap_scorer(parts)
        cheap_stage = self.cheap_stage(parts, ngrams)
        self.screens.append(Screen(cheap_stage.log_odds, None, lambda _: np.array(least - _NGRAM_MARGIN)))
        experts = {"n-gram": Expert(ngrams, 0.2, 0.2), "rough": Expert(RememberingScorer(self._rough), 0.55, 0.5)}
        experts["several-pieces"] = several_pieces(counts)
        rough_stage = self.fitted_stage(parts, "rough-weights", experts, "reading the tuning sentences roughly")
        self.screens.append(Screen(rough_stage.log_odds, self.settings.shortlist, least_after_rough))

    def read(self, sentences: Sequence[Sentence]) -> None:
        super().read(sentences)
        # The screen remembers the rough pass of a tuning sentence, so it is made again here.
        if self._mode == "fast" and len(suspects := self.screens[0].passed(self.candidates(sentences))):
            self._rough.gains(suspects)

    def quicker_setting(self) -> str | None:
        if self._mode != "fast":
            return super().quicker_setting() if self.settings.proposals else "model.mode=fast"
        return "model.doubt=0.1" if self.settings.doubt < 0.1 else None

    def further_experts(self) -> dict[str, Expert]:
        usual = -0.4 if self._mode == "fast" else 0.0
        return {"pieces": Expert(PiecesSaved(self._piece_counts), usual, usual / 2)}

    def make_channel(self, parts: Parts) -> Channel:
        channel = super().make_channel(parts)
        return AnyWordChannel(channel, parts.lexicon) if self.settings.proposals else channel

    def candidates(self, sentences: Sequence[Sentence]) -> Suspects:
        if not self.settings.proposals:
            return super().candidates(sentences)
        places, gaps = word_gaps(sentences, self.lexicon.language)
        forms, lexicon = [sentences[row].forms[at] for row, at in places], self.lexicon
        proposed = self._whole_words[self._exact.likeliest(gaps, self._whole_pieces, self.settings.proposals)]
        others = self._generator.of(forms) if self._generator else lexicon.neighbours(forms)
        found = [
            np.union1d(near, words[words != lexicon.index.get(form, -1)])
            for form, near, words in zip(forms, others, proposed, strict=True)
        ]
        return Suspects.of_candidates(sentences, lexicon, places, found)
