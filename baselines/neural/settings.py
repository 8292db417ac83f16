"""The settings of the neural systems, apart from their code so that checking a config needs no torch."""

from typing import Annotated, Any, Literal, NamedTuple

from pydantic import AfterValidator

from spellbench.settings import (
    REQUIRED,
    Auto,
    Count,
    CountOrZero,
    LargeCount,
    Settings,
    Share,
    Text,
    between,
    setting,
    with_default,
)
from spellbench.storage.digests import digest, package_version
from spellbench.validation import existing_path

AUTO = "auto"
LSTM_TYPE = "spellbench-cloze"  # the `model_type` under which the network of mlm-local is stored
SLOW_BATCH, FAST_BATCH = 16, 64  # sentences; progress moves, and the journal is written, once for each batch
Dtype = Literal["auto", "float32", "bfloat16", "float16", "int8"]
Precision = Literal["auto", "float32", "bfloat16"]


class Size(NamedTuple):
    training_tokens: int
    batch_tokens: int
    embedding_size: int
    hidden_size: int
    max_vocabulary: int


_SHORTEST_TRAINING, _LONGEST_TRAINING = 3_000_000, 100_000_000
# Each with the least number of training tokens that it needs.
_SIZES = [
    Size(0, 1024, 128, 160, 50_000),
    Size(8_000_000, 2048, 160, 160, 75_000),
    Size(24_000_000, 2048, 192, 192, 100_000),
    Size(64_000_000, 4096, 256, 384, 150_000),
]


class TrainingSettings(Settings):
    max_epochs: Count = setting(6, "the most passes over the corpus")
    learning_rate: Annotated[float, between(0)] = setting(0.004, "at its highest")
    precision: Precision = setting(AUTO, "of training; auto is bfloat16 where the device has instructions for it")


class LstmSettings(TrainingSettings):
    training_tokens: LargeCount | Auto = setting(AUTO, "auto is one pass over the corpus, but from 3M to 100M tokens")
    batch_tokens: Count | Auto = setting(AUTO, "auto follows the training tokens, as for the three sizes below")
    embedding_size: Count | Auto = setting(AUTO, "of a word's vector")
    hidden_size: Count | Auto = setting(AUTO, "of each LSTM's state")
    max_vocabulary: Count | Auto = setting(AUTO, "the most words with a vector of their own")
    neighbour_negatives: CountOrZero = setting(4, "spelling neighbours among each word's negative samples")
    device: Text = setting(AUTO, "to train on; auto is a CUDA or XPU GPU that works, or else the CPU")

    def size_for(self, corpus_tokens: int) -> Size:
        """With numbers in place of `auto`. Training is one pass over a large corpus, and several over a small one."""
        usual = min(max(corpus_tokens, _SHORTEST_TRAINING), _LONGEST_TRAINING)
        wanted = usual if self.training_tokens == "auto" else self.training_tokens
        tokens = min(wanted, self.max_epochs * corpus_tokens)
        size = max(size for size in _SIZES if size.training_tokens <= tokens)
        chosen = {name: value for name in Size._fields if (value := getattr(self, name)) != AUTO}
        return size._replace(**chosen | {"training_tokens": max(1, tokens)})

    @property
    def fingerprint(self) -> str:
        return digest([self.model_dump(include=set(LstmSettings.model_fields)), package_version("torch")])


def _located(name: str) -> str:
    could_be_hub_id = name.count("/") <= 1 and not name.startswith((".", "/", "~")) and not name.endswith(".gguf")
    return name if could_be_hub_id else str(existing_path(name))


Checkpoint = Annotated[Text, AfterValidator(_located)]


class NetworkSettings(Settings):
    """How a pretrained network is run."""

    revision: Text | None = setting(None, "the hub's commit; null is the newest")
    device: Text = setting(AUTO, "auto is a CUDA or XPU GPU that works, or else the CPU")
    dtype: Dtype = setting("float32", "auto is the fastest here that keeps the scores")
    window: Annotated[int, between(8)] = setting(128, "the most subwords that are read of a long sentence")
    batch_tokens: Count = setting(2048, "the size of a batch in torch")
    allow_pickle: bool = setting(False, "whether a pytorch_model.bin may be loaded, weights only")

    def source(self, checkpoint: str) -> "Pretrained":
        return Pretrained(checkpoint=checkpoint, **self.model_dump(include=set(NetworkSettings.model_fields)))


class _Named(Settings):
    checkpoint: Checkpoint = setting(REQUIRED, "a hub id, a folder or a GGUF file")


class Pretrained(NetworkSettings, _Named):
    """Where a language model is, and how to run it."""


class CorpusUse(Settings):
    reads_corpus: bool | None = setting(
        None, "whether it reads the corpus; null does so if you name one, the set is generated or it has no other words"
    )


class EncoderSettings(Pretrained, TrainingSettings):
    group = "network"
    dtype: Literal["float32"] = setting("float32", "of the weights; `precision` is that of the arithmetic")
    batch_tokens: Count = with_default(NetworkSettings, "batch_tokens", 512)
    training_tokens: LargeCount = setting(200_000, "how long to train")
    max_epochs: Count = with_default(TrainingSettings, "max_epochs", 3)
    learning_rate: Annotated[float, between(0)] = with_default(TrainingSettings, "learning_rate", 0.0002)
    mask_share: Annotated[float, between(0.01, 0.9)] = setting(0.25, "of the words")
    objective: Literal["masked", "every-position"] = setting(
        "masked", "every-position also mistypes visible words, and learns to tell them"
    )


class FineTuning(Settings):
    """Of the network of one-pass."""

    training_tokens: LargeCount = setting(2_000_000, "how long to train, in subwords and masks")
    learning_rate: Annotated[float, between(0)] = setting(0.00007, "at its highest")
    step_tokens: Count = setting(1024, "the size of a training batch")
    precision: Precision = with_default(TrainingSettings, "precision", AUTO)
    least_log_odds: float = setting(-7.0, "by the cheap scorer and the channel, of a candidate that the network sees")
    errors: dict[str, Any] = setting(REQUIRED, "the generator's settings, as in `spellbench list generate`")
    pool_share: Share = setting(0.3, "of the sentences that get fresh errors, those from the pool's corrected side")
    natural_share: Share = setting(0.1, "of the training, the last stage, which adds the pool's pairs as they are")
