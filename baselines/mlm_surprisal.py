"""`mlm-surprisal`: a detector that needs no candidates. Torch is imported when it is fitted."""

from collections.abc import Sequence

import numpy as np

from spellbench.model import Finding
from spellbench.scorer import IMPOSSIBLE
from spellbench.settings import Share, setting, with_default
from spellbench.text.sentences import Sentence

from .neural.loading.copies import CheckpointSettings
from .neural.scoring.choosing import text_scorer
from .neural.settings import AUTO, SLOW_BATCH, CorpusUse, Dtype
from .shared.channel.text_scoring import word_gaps
from .shared.forecast import forecast
from .shared.parts import Assembled, Parts


class SurprisalSettings(CorpusUse, CheckpointSettings):
    dtype: Dtype = with_default(CheckpointSettings, "dtype", AUTO)
    frequency_weight: Share = setting(0.0, "how much of the surprisal that a word's rarity explains is subtracted")


class MlmSurprisal(Assembled):
    """Flags the word that a masked LM expects least."""

    settings: SurprisalSettings
    corrects = False
    family = "masked LM"
    batch_size = SLOW_BATCH
    reads_documents = False

    def set_up(self) -> None:
        self.reads_corpus = self.settings.reads_corpus

    def assemble(self, parts: Parts) -> None:
        self._scorer = text_scorer(parts.training, self.settings, None, "masked")
        lexicon = parts.lexicon
        self._language = lexicon.language
        self._log_frequencies = dict(zip(lexicon.forms, np.log(lexicon.frequencies).tolist(), strict=True))
        self._rarest = min(self._log_frequencies.values(), default=0.0)
        forecast(self.predict, parts.training, 1)

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        places, gaps = word_gaps(sentences, self._language)
        surprisals: list[dict[int, float]] = [{} for _ in sentences]
        for (row, at), [log_prob] in zip(places, self._scorer.log_scores(gaps), strict=True):
            if log_prob > IMPOSSIBLE:
                expected = self._log_frequencies.get(sentences[row].forms[at], self._rarest)
                surprisals[row][at] = self.settings.frequency_weight * expected - log_prob
        # An error makes its neighbours surprising too, so only the peaks are reported.
        return [
            [
                Finding.at(sentence, at, value)
                for at, value in by_position.items()
                if all(value >= by_position.get(other, value) for other in range(at - 2, at + 3))
            ]
            for sentence, by_position in zip(sentences, surprisals, strict=True)
        ]
