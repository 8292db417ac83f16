"""The settings of `cascade`."""

from pathlib import Path
from typing import Annotated, Any, Literal

from spellbench.exceptions import InputError
from spellbench.settings import Auto, Count, CountOrZero, File, Share, between, setting, with_default
from spellbench.validation import check_number

from ..neural.loading.copies import copy_of
from ..neural.settings import AUTO, Checkpoint, Dtype, LstmSettings, NetworkSettings, Pretrained
from ..shared.lattice.lattices import SearchSettings

_TWO_SHARES = "two probabilities, such as [0.01,0.98]"


class _Network(LstmSettings):
    group = "model.lstm"


class CascadeSettings(NetworkSettings, SearchSettings):
    dictionary_edits: bool = with_default(SearchSettings, "dictionary_edits", True)
    candidates: Count = with_default(SearchSettings, "candidates", 15)
    rarest_rival: Share = with_default(SearchSettings, "rarest_rival", 0.002)
    threshold: Share | Auto | None = setting("auto", "auto is half the best tuning F1; null lets the runner choose")
    sure_threshold: Share | None = setting(0.9, "for `check --fix`")
    weights: Literal["everyday"] | None = setting(None, "those that come with spellbench; null learns them")
    regularisation: Annotated[float, between(1e-6)] = setting(10.0, "how closely the weights keep to their prior")
    features: list[str] | None = setting(
        None, "those to use or to leave out; null is all", "a list, such as [n-gram,error-cost] or [-lstm]"
    )
    least_odds: Annotated[float, between(1e-12, 1)] = setting(0.0005, "that a real word's candidate needs at first")
    far_real_words: bool = setting(True, "whether a real word has candidates two edits away that sound otherwise")
    cooccurrence: bool = setting(True, "whether the lemmas of the sentence take part")
    word_classes: bool = setting(True, "whether an n-gram model of word classes takes part")
    web_bigrams: bool = setting(False, "whether to use the English word pairs that come with symspellpy")
    neural: bool = setting(True, "whether the network of mlm-local takes part")
    lstm: dict[str, Any] | None = setting({"training_tokens": "auto"}, "any training setting of mlm-local")
    lstm_checkpoint: File | None = setting(None, "that network from `spellbench train`, if it is trained", "a folder")

    rescorer: Checkpoint | None = setting(None, "a masked or causal LM: a hub id, a folder or a GGUF file")
    dtype: Dtype = with_default(NetworkSettings, "dtype", AUTO)
    batch_tokens: Count = with_default(NetworkSettings, "batch_tokens", 1024)
    fast_rescorer: bool = setting(False, "whether a masked rescorer reads as the fast mode of mlm, on its back end")
    doubt: list[float] = setting([0.001, 0.995], "the rescorer reads the edits that lie between these", _TWO_SHARES)
    shortlist: Count = setting(5, "it reads so many edits for each of the best hypothesis, and for one more")
    lookahead: CountOrZero = setting(10, "words after an edit that a causal rescorer scores")
    own_sites: bool = setting(True, "whether it reads every word roughly, for places that the cheap models overlook")
    context: bool = setting(True, "whether it reads the sentence before, in a set with documents")

    def model_post_init(self, _context: Any) -> None:
        if len(self.doubt) != 2:
            raise InputError(f"model.doubt must be {_TWO_SHARES}")
        check_number("model.doubt[0]", self.doubt[0], 0, 0.5)
        check_number("model.doubt[1]", self.doubt[1], 0.5, 1)
        if self.weights and (self.neural or not (self.web_bigrams and self.word_classes)):
            needed = "neural=false, web_bigrams=true and word_classes=true"
            raise InputError(f"model.weights={self.weights} goes with {needed}")
        self.network_settings()

    def network_settings(self) -> LstmSettings:
        return _Network(**self.lstm or {})

    def copy_files(self, folder: Path) -> dict[str, Path]:
        sources = {"rescorer": self.source(self.rescorer)} if self.rescorer else {}
        sources |= {"lstm_checkpoint": Pretrained(checkpoint=self.lstm_checkpoint)} if self.lstm_checkpoint else {}
        return {name: copy_of(source, folder / name) for name, source in sources.items()}
