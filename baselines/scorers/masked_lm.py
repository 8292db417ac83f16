"""`scorer=masked-lm`: any masked LM from transformers."""

import math
from typing import Annotated, Any, Literal

import numpy as np

from spellbench.data.suspects import ContextScorer, Suspects
from spellbench.exceptions import InputError
from spellbench.settings import between, setting

from ..neural.scoring.masked_lms import MaskedNetwork, masked_network
from ..neural.scoring.subword_counts import SubwordCounts, SubwordsSaved, several_subwords
from ..neural.settings import AUTO, FAST_BATCH
from ..shared.channel.assembled_scorer import RoughPass
from ..shared.channel.regression import Expert
from ..shared.channel.remembering import RememberingScorer
from ..shared.channel.text_scoring import TextScorer
from ..shared.parts import Parts
from .pretrained import PretrainedScorer, PretrainedScorerSettings

# The prefilters keep candidates down to this many nats below the log odds of `doubt`.
_CHEAP_MARGIN = 4.5
_ROUGH_MARGIN = 1.0  # only for words of several subwords, which the rough pass judges worst


class BackendSettings(PretrainedScorerSettings):
    backend: Literal["auto", "torch", "onnx"] = setting(AUTO, "auto is ONNX Runtime on a CPU, and torch on a GPU")

    def model_post_init(self, _context: Any) -> None:
        if self.backend == "onnx" and self.dtype in ("bfloat16", "float16"):
            raise InputError(f"{self.group}.backend=onnx runs in float32 or int8, not in dtype={self.dtype}")
        if self.backend == "onnx" and self.device not in (AUTO, "cpu"):
            raise InputError(f"{self.group}.backend=onnx runs on the CPU, not on device={self.device}")


class MaskedLmSettings(BackendSettings):
    mode: Literal["fast", "slot", "pll", "unmasked"] = setting(
        "fast", "slot is exact; pll scores the whole sentence; unmasked leaves the typed word visible"
    )
    doubt: Annotated[float, between(1e-12, 0.5)] = setting(
        0.03, "the fast mode reads an edit closely if its rough pass gives it this probability"
    )


class MaskedLm(PretrainedScorer):
    """The fast mode makes one rough pass over a sentence, and reads closely only the edits that reach `doubt`."""

    settings: MaskedLmSettings
    family = "masked LM"

    def set_up(self) -> None:
        if self.settings.mode == "fast":
            self.sentences_at_once = FAST_BATCH

    def build(self, parts: Parts) -> TextScorer:
        from ..neural.scoring.exact import MaskedScorer
        from ..neural.scoring.fast import CloseScorer

        mode, window = self.settings.mode, self.settings.window
        self.network = network = masked_network(parts, self.settings.backend, self.settings)
        if mode != "fast":
            self.exact = MaskedScorer(
                network.backend, network.tokenizer, window, whole_sentence=mode == "pll", unmasked=mode == "unmasked"
            )
            return network.journalled(self.exact)
        self.rough_pass = self.rough_pass_of(network, parts)
        network.normalise_over_scripts(parts)
        return network.journalled(CloseScorer(network.backend, network.encoder, window))

    def rough_pass_of(self, network: MaskedNetwork, parts: Parts) -> RoughPass:
        from ..neural.scoring.fast import RoughScorer

        least, counts = log_odds(self.settings.doubt), SubwordCounts(network.encoder.of_word)

        def least_by_candidate(suspects: Suspects) -> np.ndarray:
            has_several_subwords = np.maximum(*counts.of(suspects)) > 1
            return np.asarray(least - _ROUGH_MARGIN * has_several_subwords)

        rough = network.journalled(RoughScorer(network.backend, network.encoder, self.settings.window))
        experts = {"rough": Expert(self.remembered(rough), 0.55, 0.5), "several-pieces": several_subwords(counts)}
        return RoughPass("rough-weights", rough, experts, least_by_candidate, least - _CHEAP_MARGIN)

    def remembered(self, rough: ContextScorer) -> ContextScorer:
        return RememberingScorer(rough)

    def biases(self) -> dict[str, Expert]:
        usual = -0.4 if self.settings.mode == "fast" else 0.0
        return {"pieces": Expert(SubwordsSaved(SubwordCounts(self.network.encoder.of_word)), usual, usual / 2)}

    def quicker_setting(self) -> str | None:
        if self.settings.mode != "fast":
            return f"{self.settings.group}.mode=fast"
        return f"{self.settings.group}.doubt=0.1" if self.settings.doubt < 0.1 else None


def log_odds(probability: float) -> float:
    return math.log(probability / (1 - probability))
