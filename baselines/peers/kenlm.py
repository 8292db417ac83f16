"""`kenlm`: the noisy channel of `trigram`, with a model that KenLM loads as the context scorer."""

import math
from typing import Any

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.exceptions import InputError, first_line
from spellbench.extras import import_extra
from spellbench.model import Training
from spellbench.text.tidying import tidy
from spellbench.validation import existing_path

from ..shared.channel.candidates import ContextScorer, Suspects
from ..shared.channel.corrector import ChannelCorrector
from ..shared.channel.ngram_scoring import check_coverage


class KenLm(ChannelCorrector):
    family = "n-gram"

    def __init__(
        self,
        path: str,
        cased: bool = False,
        pretrained: bool = True,
        channel: str = "uniform",
        max_edits: int | str | None = 1,
        rate_per: str = "auto",
        candidates: str = "near",
    ) -> None:
        super().__init__(channel, max_edits, rate_per, candidates=candidates)
        self._package = import_extra("kenlm", "kenlm")
        self._path, self._cased, self._pretrained = existing_path(path), cased, pretrained

    def make_scorer(self, training: Training) -> ContextScorer:
        config = self._package.Config()
        config.show_progress, config.arpa_complain = False, self._package.ARPALoadComplain.NONE
        try:
            model = self._package.Model(str(self._path), config)
        except (OSError, UnicodeError) as error:
            cause = first_line(error.__cause__ or error).rpartition("threw ")[2][:200]
            raise InputError(f"{self._path}: not an ARPA or binary model that KenLM can load ({cause})") from error
        check_coverage(model, training.lexicon, self._path)
        if self._pretrained:
            training.uses_weights(self._path)
        return KenLmScorer(model, training.lexicon, self._cased)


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
