"""A masked LM on the back end that suits this machine, ready for a corrector's scorers."""

from typing import TYPE_CHECKING, Any, NamedTuple

from ...shared.channel.text_scoring import TextScorer
from ...shared.parts import Parts
from ..loading.for_run import load_for, sample_of
from ..running.subwords import SubwordEncoder, scripts_in
from ..settings import Pretrained
from .journalling import JournalledScorer

if TYPE_CHECKING:
    from ..backends.interface import Backend


class MaskedNetwork(NamedTuple):
    backend: "Backend"
    tokenizer: Any
    encoder: SubwordEncoder
    revision: str

    def journalled(self, scorer: TextScorer) -> TextScorer:
        return JournalledScorer(scorer, [self.revision, self.backend.name])

    def normalise_over_scripts(self, parts: Parts) -> None:
        scripts = parts.value("scripts", lambda training: scripts_in(training.language, sample_of(training)))
        self.backend.output.normalise_over(self.encoder.subwords_for(scripts))


def masked_network(parts: Parts, backend_setting: str, source: Pretrained, is_outside: bool = True) -> MaskedNetwork:
    """Only weights from outside the run are declared."""
    from ..backends.choosing import chosen_backend, source_for
    from ..loading.checkpoints import load

    training, as_loaded = parts.training, source_for(source, backend_setting)
    loaded = load_for(training, as_loaded, "masked", records_device=False) if is_outside else load(as_loaded, "masked")
    backend = chosen_backend(loaded, source, backend_setting, training.notes)
    training.uses_device(backend.name)
    return MaskedNetwork(backend, loaded.tokenizer, SubwordEncoder(loaded.tokenizer), loaded.revision)
