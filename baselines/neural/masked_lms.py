"""A masked LM on the back end that suits this machine, ready for a corrector's scorers."""

from typing import TYPE_CHECKING, Any, NamedTuple

from spellbench.data.lexicon import Lexicon

from ..shared.channel.suspects import ContextScorer
from ..shared.channel.text_scoring import TextContextScorer, TextScorer
from ..shared.parts import Parts
from .pieces import PieceEncoder, scripts_in
from .pretrained import JournalledScorer, load_for, sample_of
from .settings import Pretrained

if TYPE_CHECKING:
    from .backends import Backend


class MaskedLm(NamedTuple):
    backend: "Backend"
    tokenizer: Any
    encoder: PieceEncoder
    revision: str
    lexicon: Lexicon

    def in_context(self, scorer: TextScorer) -> ContextScorer:
        return TextContextScorer(self.journalled(scorer), self.lexicon)

    def journalled(self, scorer: TextScorer) -> TextScorer:
        return JournalledScorer(scorer, [self.revision, self.backend.name])

    def normalise_over_scripts(self, parts: Parts) -> None:
        scripts = parts.value("scripts", lambda training: scripts_in(training.language, sample_of(training)))
        self.backend.output.normalise_over(self.encoder.pieces_for(scripts))


def masked_lm(parts: Parts, backend_setting: str, source: Pretrained, is_outside: bool = True) -> MaskedLm:
    """Only weights from outside the run are declared."""
    from .checkpoints import load
    from .choosing import chosen_backend, source_for

    training, as_loaded = parts.training, source_for(source, backend_setting)
    loaded = load_for(training, as_loaded, "masked", records_device=False) if is_outside else load(as_loaded, "masked")
    backend = chosen_backend(loaded, source, backend_setting, training.notes)
    training.uses_device(backend.name)
    return MaskedLm(backend, loaded.tokenizer, PieceEncoder(loaded.tokenizer), loaded.revision, parts.lexicon)
