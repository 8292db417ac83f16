"""`kenlm`: the noisy channel of `trigram`, with a model that KenLM loads as the context scorer."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.exceptions import InputError, first_line
from spellbench.extras import import_extra
from spellbench.settings import REQUIRED, Auto, Count, File, setting, with_default
from spellbench.text.tidying import tidy

from ..shared.channel.corrector import ChannelCorrector, ChannelSettings
from ..shared.channel.ngram_scoring import check_coverage
from ..shared.channel.suspects import ContextScorer, Suspects
from ..shared.parts import Parts


class KenLmSettings(ChannelSettings):
    path: File = setting(REQUIRED, "an ARPA or binary model")
    cased: bool = setting(False, "whether it gets the tokens as they are written, and not in lower case")
    pretrained: bool = setting(True, "false declares that it was estimated from this run's training text alone")
    max_edits: Count | Auto | None = with_default(ChannelSettings, "max_edits", 1)


class KenLm(ChannelCorrector):
    settings: KenLmSettings
    family = "n-gram"

    def set_up(self) -> None:
        self._package = import_extra("kenlm", "kenlm")

    def make_scorer(self, parts: Parts) -> ContextScorer:
        config = self._package.Config()
        config.show_progress, config.arpa_complain = False, self._package.ARPALoadComplain.NONE
        try:
            model = self._package.Model(self.settings.path, config)
        except (OSError, UnicodeError) as error:
            cause = first_line(error.__cause__ or error).rpartition("threw ")[2][:200]
            raise InputError(
                f"{self.settings.path}: not an ARPA or binary model that KenLM can load ({cause})"
            ) from error
        check_coverage(model, parts.lexicon, self.settings.path)
        if self.settings.pretrained:
            parts.training.uses_weights(Path(self.settings.path))
        return KenLmScorer(model, parts.lexicon, self.settings.cased)


class KenLmScorer(ContextScorer):
    """Only the window around a word is scored: what lies outside it is the same for every candidate."""

    def __init__(self, model: Any, lexicon: Lexicon, cased: bool) -> None:
        self._model, self._lexicon, self._cased = model, lexicon, cased

    def gains(self, suspects: Suspects) -> np.ndarray:
        lexicon, reach, score = self._lexicon, self._model.order - 1, self._model.score
        sentences = [[tidy(token.text) for token in s.tokens] if self._cased else s.forms for s in suspects.sentences]
        gains = []
        for suspect, (row, at) in enumerate(zip(suspects.sentence.tolist(), suspects.position.tolist(), strict=True)):
            words, ids = sentences[row], suspects.words[suspects.candidates(suspect)].tolist()
            before, after = " ".join(words[max(0, at - reach) : at]), " ".join(words[at + 1 : at + 1 + reach])
            ends = at < reach, at + reach >= len(words)
            if self._cased:
                options = [lexicon.language.render(word, words[at]) for word in lexicon.spell(ids)]
            else:
                options = [lexicon.forms[word] for word in ids]
            typed = score(f"{before} {words[at]} {after}", *ends)
            gains += [score(f"{before} {option} {after}", *ends) - typed for option in options]
        return np.array(gains) * math.log(10)
