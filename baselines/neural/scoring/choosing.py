"""The scorer that suits a language model. Torch is imported when one is made."""

from typing import TYPE_CHECKING

from spellbench.model import Training

from ...shared.channel.text_scoring import TextScorer
from ..loading.for_run import load_for
from ..settings import Pretrained
from .journalling import JournalledScorer

if TYPE_CHECKING:
    from ..loading.checkpoints import Loaded


def scorer_for(loaded: "Loaded", source: Pretrained, lookahead: int | None) -> TextScorer:
    from .causal import CausalScorer
    from .exact import MaskedScorer

    if loaded.kind == "masked":
        return MaskedScorer(loaded.network, loaded.tokenizer, source.window, source.batch_tokens)
    return CausalScorer(loaded.network, loaded.tokenizer, source.window, lookahead, source.batch_tokens)


def text_scorer(training: Training, source: Pretrained, lookahead: int | None, kind: str | None = None) -> TextScorer:
    """For a run, whose result says which weights were used."""
    loaded = load_for(training, source, kind)
    return JournalledScorer(scorer_for(loaded, source, lookahead), [loaded.revision, loaded.device])
