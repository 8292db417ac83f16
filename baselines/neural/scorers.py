"""The scorer that suits a loaded language model."""

from ..shared.channel.text_scoring import TextScorer
from .causal_scoring import CausalScorer
from .checkpoints import Loaded
from .masked_scoring import MaskedScorer
from .settings import Pretrained


def scorer_for(loaded: Loaded, source: Pretrained, lookahead: int | None) -> TextScorer:
    if loaded.kind == "masked":
        return MaskedScorer(loaded.network, loaded.tokenizer, source.window, source.batch_tokens)
    return CausalScorer(loaded.network, loaded.tokenizer, source.window, lookahead, source.batch_tokens)
