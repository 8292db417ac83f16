"""`mlm-everyday`: the fast mode of `mlm` for real words alone, with weights that are already fitted."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

import numpy as np

from spellbench.settings import REQUIRED, Text, setting
from spellbench.storage.digests import file_digest
from spellbench.text.sentences import Sentence

from .mlm import Mlm, MlmSettings
from .neural.masked_lms import MaskedLm, masked_lm
from .neural.settings import Checkpoint, Pretrained, copy_of
from .shared.channel.corrector import scorer_without_corpus
from .shared.channel.regression import Expert
from .shared.channel.remembering import LastBatchScorer, RememberingScorer
from .shared.channel.suspects import ContextScorer, Suspects
from .shared.parts import Parts

WEIGHTS = Path(__file__).with_suffix(".json")  # written by benchmarks/everyday_weights.py
_THRESHOLD = 0.5


class EverydayMlmSettings(MlmSettings):
    mode: Literal["fast"] = setting("fast", "the only one")
    rough_checkpoint: Checkpoint = setting(REQUIRED, "a smaller masked LM, which makes the rough pass")
    rough_revision: Text | None = setting(None, "its commit on the hub; null is the newest")
    weights: Literal["everyday"] | None = setting("everyday", "those that come with spellbench; null learns them")

    @property
    def rough_source(self) -> Pretrained:
        return self.source(self.rough_checkpoint).replaced(revision=self.rough_revision)

    def copy_files(self, folder: Path) -> dict[str, Path]:
        return super().copy_files(folder) | {"rough_checkpoint": copy_of(self.rough_source, folder / "rough")}


class EverydayMlm(Mlm):
    """A small network reads every sentence, and a better one only the places that it doubts. Both have a say."""

    settings: EverydayMlmSettings

    def set_up(self) -> None:
        super().set_up()
        self.needs_tuning_pairs = not self.settings.weights
        self.threshold = _THRESHOLD if self.settings.weights else None

    def assemble(self, parts: Parts) -> None:
        if self.settings.weights:
            parts.training.uses_weights(f"spellbench's weights of {WEIGHTS.stem}", file_digest(WEIGHTS)[:12])
            parts.take(json.loads(WEIGHTS.read_bytes()))
        super().assemble(parts)

    @property
    def all_weights(self) -> dict[str, Any]:
        return self._parts.values

    def rough_network(self, parts: Parts) -> MaskedLm:
        return masked_lm(parts, self.settings.backend, self.settings.rough_source)

    def make_scorer(self, parts: Parts) -> ContextScorer:
        close = super().make_scorer(parts)
        self._rough = LastBatchScorer(RememberingScorer(self._rough))
        return close

    def cheap_scorer(self, parts: Parts) -> ContextScorer:
        return scorer_without_corpus(parts)

    def further_experts(self) -> dict[str, Expert]:
        return super().further_experts() | {"rough": Expert(self._rough, 0.2, 0.2)}

    def candidates(self, sentences: Sequence[Sentence]) -> Suspects:
        suspects = super().candidates(sentences)
        return suspects.keeping(np.flatnonzero((suspects.is_known & ~suspects.is_name)[suspects.suspect_of_candidate]))

    def why_unavailable(self) -> str | None:
        from .neural.hub import why_unavailable

        return super().why_unavailable() or why_unavailable(self.settings.rough_source)
