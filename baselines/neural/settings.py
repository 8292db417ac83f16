"""The settings of the neural systems, apart from their code so that checking a config needs no torch."""

from dataclasses import asdict, dataclass, fields, replace
from typing import Any, NamedTuple, Self, TypeVar

from spellbench.storage.digests import digest, package_version
from spellbench.validation import check_choice, check_flag, check_number, existing_path

S = TypeVar("S")
AUTO = "auto"
PRECISIONS = [AUTO, "float32", "bfloat16"]


class _Size(NamedTuple):
    batch_tokens: int
    embedding_size: int
    hidden_size: int
    max_vocabulary: int


_SHORTEST_TRAINING, _LONGEST_TRAINING = 3_000_000, 100_000_000
# By the least number of training tokens that each size needs.
_SIZES = {
    0: _Size(1024, 128, 160, 50_000),
    8_000_000: _Size(2048, 160, 160, 75_000),
    24_000_000: _Size(2048, 192, 192, 100_000),
    64_000_000: _Size(4096, 256, 384, 150_000),
}


def take(options: dict[str, Any], settings: type[S]) -> S:
    """Move the options that belong to this dataclass into one."""
    names = [field.name for field in fields(settings)]  # type: ignore[arg-type]
    return settings(**{name: options.pop(name) for name in names if name in options})


@dataclass(frozen=True)
class ClozeSettings:
    """What is `auto` follows the corpus: see `sized_for`."""

    training_tokens: Any = AUTO
    max_epochs: int = 6
    batch_tokens: Any = AUTO
    learning_rate: float = 0.004
    embedding_size: Any = AUTO
    hidden_size: Any = AUTO
    max_vocabulary: Any = AUTO
    neighbour_negatives: int = 4
    device: str = AUTO
    precision: str = AUTO

    def __post_init__(self) -> None:
        check_choice("precision", self.precision, PRECISIONS)
        check_number("learning_rate", self.learning_rate, 0)
        check_number("max_epochs", self.max_epochs, 1, whole=True)
        check_number("neighbour_negatives", self.neighbour_negatives, 0, whole=True)
        for name in _Size._fields:
            if getattr(self, name) != AUTO:
                check_number(name, getattr(self, name), 1, whole=True)
        if self.training_tokens != AUTO:
            check_number("training_tokens", self.training_tokens, 1)
            object.__setattr__(self, "training_tokens", int(self.training_tokens))  # people write 4e6

    def sized_for(self, corpus_tokens: int) -> Self:
        """With numbers in place of `auto`. Training is one pass over a large corpus, and several over a small one."""
        wanted = self.training_tokens
        if wanted == AUTO:
            wanted = min(max(corpus_tokens, _SHORTEST_TRAINING), _LONGEST_TRAINING)
        tokens = min(wanted, self.max_epochs * corpus_tokens)
        size = _SIZES[max(least for least in _SIZES if least <= tokens)]
        chosen = {name: value for name, value in size._asdict().items() if getattr(self, name) == AUTO}
        return replace(self, training_tokens=max(1, tokens), **chosen)

    @property
    def fingerprint(self) -> str:
        return digest([asdict(self), package_version("torch")])


@dataclass(frozen=True)
class Pretrained:
    """Where a language model is, and how to run it."""

    checkpoint: str
    revision: str | None = None
    device: str = "auto"
    dtype: str = "float32"
    window: int = 128
    batch_tokens: int = 2048
    allow_pickle: bool = False

    def __post_init__(self) -> None:
        check_flag("allow_pickle", self.allow_pickle)
        check_choice("dtype", self.dtype, [AUTO, "float32", "bfloat16", "float16", "int8"])
        check_number("window", self.window, 8, whole=True)
        check_number("batch_tokens", self.batch_tokens, 1, whole=True)
        name = str(self.checkpoint)
        could_be_hub_id = name.count("/") <= 1 and not name.startswith((".", "/", "~")) and not name.endswith(".gguf")
        object.__setattr__(self, "checkpoint", name if could_be_hub_id else str(existing_path(name)))


@dataclass(frozen=True)
class EncoderSettings:
    training_tokens: int = 200_000
    max_epochs: int = 3
    learning_rate: float = 0.0002
    mask_share: float = 0.25
    objective: str = "masked"
    precision: str = AUTO

    def __post_init__(self) -> None:
        check_choice("objective", self.objective, ["masked", "every-position"])
        check_choice("precision", self.precision, PRECISIONS)
        check_number("training_tokens", self.training_tokens, 1)
        check_number("max_epochs", self.max_epochs, 1, whole=True)
        check_number("learning_rate", self.learning_rate, 0)
        check_number("mask_share", self.mask_share, 0.01, 0.9)
        object.__setattr__(self, "training_tokens", int(self.training_tokens))
