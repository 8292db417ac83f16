"""`mlm-everyday`: the fast mode of `mlm` for real words alone, with weights that are already fitted."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

import numpy as np

from spellbench.data.suspects import ContextScorer, Suspects
from spellbench.settings import REQUIRED, Text, setting
from spellbench.storage.digests import file_digest
from spellbench.text.sentences import Sentence

from .mlm import Mlm, MlmSettings
from .neural.loading.copies import copy_of
from .neural.scoring.masked_lms import MaskedNetwork, masked_network
from .neural.settings import Checkpoint, Pretrained
from .scorers.masked_lm import MaskedLm
from .shared.channel.assembled_scorer import RoughPass
from .shared.channel.regression import Expert
from .shared.channel.remembering import LastBatchScorer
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


class TwoMaskedLms(MaskedLm):
    """A small network reads every sentence, and a better one only the places that it doubts. Both have a say."""

    settings: EverydayMlmSettings

    def rough_pass_of(self, network: MaskedNetwork, parts: Parts) -> RoughPass:
        smaller = masked_network(parts, self.settings.backend, self.settings.rough_source)
        return super().rough_pass_of(smaller, parts)

    def remembered(self, rough: ContextScorer) -> ContextScorer:
        self._rough = LastBatchScorer(super().remembered(rough))
        return self._rough

    def biases(self) -> dict[str, Expert]:
        return super().biases() | {"rough": Expert(self._rough, 0.2, 0.2)}

    def why_unavailable(self) -> str | None:
        from .neural.loading.hub import why_unavailable

        return super().why_unavailable() or why_unavailable(self.settings.rough_source)


class EverydayMlm(Mlm):
    settings: EverydayMlmSettings
    scorer_class = TwoMaskedLms
    prefilter_reads_corpus = False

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

    def candidates(self, sentences: Sequence[Sentence]) -> Suspects:
        suspects = super().candidates(sentences)
        return suspects.keeping(np.flatnonzero((suspects.is_known & ~suspects.is_name)[suspects.suspect_of_candidate]))
