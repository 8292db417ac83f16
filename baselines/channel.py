"""`channel`: the corrector with whichever scorer the run names, a user's own among them."""

from pathlib import Path
from typing import Any

import numpy as np

from spellbench.config.instantiating import instantiate
from spellbench.data.suspects import Suspects
from spellbench.exceptions import InputError
from spellbench.scorer import Scorer, checked_gains, has_fast_path
from spellbench.settings import REQUIRED, Configured, setting
from spellbench.validation import check_choice

from .neural.settings import FAST_BATCH
from .scorers import Ngram
from .shared.channel.assembled_scorer import AssembledScorer
from .shared.channel.corrector import ChannelCorrector
from .shared.channel.settings import ChannelSettings
from .shared.parts import Parts


class AnyScorerSettings(ChannelSettings):
    scorer: dict[str, Any] = setting(REQUIRED, "chosen with scorer=NAME; `spellbench list scorer` shows them")

    def copy_files(self, folder: Path) -> dict[str, Path]:
        scorer = instantiate("scorer", self.scorer)
        copies = scorer.settings.copy_files(folder) if isinstance(scorer, Configured) else {}
        return {f"scorer.{key}": path for key, path in copies.items()}


class NoisyChannel(ChannelCorrector):
    settings: AnyScorerSettings

    def new_scorer(self) -> AssembledScorer:
        settings, node = self.settings, self.settings.scorer
        _check_prefilter(node.get("prefilter") or {})
        scorer = instantiate("scorer", node)
        if not isinstance(scorer, Scorer):
            raise InputError(f"scorer: {node['_target_']} is not a spellbench.Scorer")
        if type(scorer).log_scores is Scorer.log_scores:
            raise InputError(f"scorer: {node['_target_']} has no method log_scores")
        if isinstance(scorer, AssembledScorer) and type(scorer).__module__.startswith("spellbench."):
            return scorer
        return OutsideScorer(scorer, is_prefiltered=bool(settings.shortlist) or settings.least_log_odds is not None)


def _check_prefilter(prefilter: object) -> None:
    """The model's config picks out the keys that it knows, so it would pass over a misspelt one."""
    if not isinstance(prefilter, dict):
        raise InputError("scorer.prefilter must be a mapping, such as {least_log_odds: -8, shortlist: 8}")
    for key in prefilter:
        check_choice("key of scorer.prefilter:", key, ("least_log_odds", "shortlist"))


class OutsideScorer(AssembledScorer):
    """A user's scorer. It is fitted or loaded by its own methods, and its answers are checked."""

    def __init__(self, scorer: Scorer, is_prefiltered: bool) -> None:
        self.scorer, self.family = scorer, scorer.family
        self.reads_corpus = scorer.reads_corpus and type(scorer).fit is not Scorer.fit
        self.is_slow = not has_fast_path(scorer)
        # Only a slow scorer needs a prefilter, and small batches keep its progress moving.
        self.sentences_at_once = FAST_BATCH if is_prefiltered else Ngram.sentences_at_once

    def assemble(self, parts: Parts) -> None:
        if type(self.scorer).fit is not Scorer.fit:
            parts.adopt("scorer", self.scorer)

    def gains(self, suspects: Suspects) -> np.ndarray:
        return checked_gains(self.scorer, suspects)
