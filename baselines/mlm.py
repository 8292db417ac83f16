"""`mlm`: the corrector with `scorer=masked-lm`. Here the network may also propose candidates of its own."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from spellbench.data.suspects import Suspects
from spellbench.settings import CountOrZero, setting
from spellbench.text.sentences import Sentence

from .neural.settings import CorpusUse
from .scorers.masked_lm import MaskedLm, MaskedLmSettings
from .shared.channel.channels import AnyWordChannel, Channel
from .shared.channel.corrector import ChannelCorrector
from .shared.channel.settings import ChannelSettings
from .shared.channel.text_scoring import word_gaps
from .shared.parts import Parts


class MlmSettings(CorpusUse, MaskedLmSettings, ChannelSettings):
    group = "model"
    steady_threshold: bool = setting(False, "whether the fast mode's threshold is half the best tuning F1")
    proposals: CountOrZero = setting(0, "the model's own best words for each place, as further candidates")


class Mlm(ChannelCorrector):
    settings: MlmSettings
    scorer: MaskedLm
    scorer_class = MaskedLm

    def set_up(self) -> None:
        # Proposals mask every word alone anyway, and the fast mode's prefilters would drop them for their spelling.
        if self.settings.proposals and self.settings.mode == "fast":
            self.settings = self.settings.replaced(mode="slot")
        if self.settings.mode != "fast":
            self.settings = self.settings.replaced(steady_threshold=False)
        super().set_up()

    def make_channel(self, parts: Parts) -> Channel:
        channel = super().make_channel(parts)
        return AnyWordChannel(channel, parts.lexicon) if self.settings.proposals else channel

    def candidates(self, sentences: Sequence[Sentence]) -> Suspects:
        if not self.settings.proposals:
            return super().candidates(sentences)
        lexicon, (subwords, words) = self.lexicon, self._whole_words
        places, gaps = word_gaps(sentences, lexicon.language)
        proposed = words[self.scorer.exact.likeliest(gaps, subwords, self.settings.proposals)]
        forms = [sentences[row].forms[at] for row, at in places]
        others = self._generator.of(forms) if self._generator else lexicon.neighbours(forms)
        found = [
            np.union1d(near, own[own != lexicon.index.get(form, -1)])
            for form, near, own in zip(forms, others, proposed, strict=True)
        ]
        return Suspects.of_candidates(sentences, lexicon, places, found)

    @cached_property
    def _whole_words(self) -> np.ndarray:
        """The subwords that are whole words of the lexicon, unlike ##ts, and in a second row those words' ids."""
        encoder = self.scorer.network.encoder
        encoded = list(enumerate(map(encoder.of_word, self.lexicon.spellings)))
        whole = {subwords[0]: word for word, subwords in reversed(encoded) if len(subwords) == 1}
        whole.pop(encoder.unknown, None)
        return np.array(list(whole.items()), dtype=np.int64).reshape(-1, 2).T
