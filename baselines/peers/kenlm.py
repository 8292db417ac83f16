"""`kenlm`: the noisy channel of `trigram`, with a model that KenLM loads as the context scorer."""

import math
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.data.suspects import ContextScorer, Suspects
from spellbench.exceptions import InputError, first_line
from spellbench.extras import import_extra
from spellbench.settings import Count, File, setting

from ..shared.channel.assembled_scorer import AssembledScorer, ScorerSettings
from ..shared.channel.corrector import ChannelCorrector
from ..shared.channel.ngram_scoring import check_coverage
from ..shared.channel.settings import ChannelSettings
from ..shared.ngram.arpa import write_arpa
from ..shared.parts import Parts


class KenLmSettings(ScorerSettings, ChannelSettings):
    group = "model"
    path: File | None = setting(None, "an ARPA or binary model; null estimates one from the training text")
    order: Count = setting(3, "of the model that is estimated")
    cased: bool = setting(False, "whether it gets the tokens as they are written, and not in lower case")
    pretrained: bool = setting(True, "false declares that it was estimated from this run's training text alone")


class KenLmScorer(AssembledScorer):
    settings: KenLmSettings
    family = "n-gram"

    def set_up(self) -> None:
        if self.settings.path is None and (self.settings.cased or self.settings.order < 2):
            raise InputError("with no model.path, kenlm needs model.cased=false and a model.order of at least 2")
        self._package = import_extra("kenlm", "kenlm")

    def build(self, parts: Parts) -> ContextScorer:
        path = self.settings.path
        if path is None:
            return _Windows(self._estimated(parts), parts.lexicon, cased=False)
        model = self._loaded(path)
        check_coverage(model, parts.lexicon, path)
        if self.settings.pretrained:
            parts.training.uses_weights(Path(path))
        return _Windows(model, parts.lexicon, self.settings.cased)

    def _estimated(self, parts: Parts) -> Any:
        """The package comes without `lmplz`, so the estimates are ours, which agree with those of `lmplz`."""
        ngrams = parts.ngrams(self.settings.order)
        with TemporaryDirectory(prefix="spellbench-kenlm-") as folder:
            path = str(Path(folder, "model.arpa"))
            try:
                write_arpa(ngrams, path)
            except OSError as error:
                raise InputError(f"{path}: cannot write the model ({error.strerror}); set TMPDIR") from error
            return self._loaded(path)

    def _loaded(self, path: str) -> Any:
        config = self._package.Config()
        config.show_progress, config.arpa_complain = False, self._package.ARPALoadComplain.NONE
        try:
            return self._package.Model(path, config)
        except (OSError, UnicodeError) as error:
            cause = first_line(error.__cause__ or error).rpartition("threw ")[2][:200]
            raise InputError(f"{path}: not an ARPA or binary model that KenLM can load ({cause})") from error


class KenLm(ChannelCorrector):
    settings: KenLmSettings
    scorer_class = KenLmScorer


class _Windows(ContextScorer):
    """Only the window around a word is scored: what lies outside it is the same for every candidate."""

    def __init__(self, model: Any, lexicon: Lexicon, cased: bool) -> None:
        self._model, self._lexicon, self._cased = model, lexicon, cased

    def gains(self, suspects: Suspects) -> np.ndarray:
        lexicon, reach, score = self._lexicon, self._model.order - 1, self._model.score
        unmarked = lexicon.language.unmarked
        sentences = [[unmarked(t.text) for t in s.tokens] if self._cased else s.forms for s in suspects.sentences]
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
