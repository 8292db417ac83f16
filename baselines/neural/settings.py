"""The settings of the neural systems, apart from their code so that checking a config needs no torch."""

from dataclasses import asdict, dataclass, fields
from typing import Any, TypeVar

from spellbench.storage.digests import digest, package_version
from spellbench.validation import check_choice, check_number, existing_path

S = TypeVar("S")


def take(options: dict[str, Any], settings: type[S]) -> S:
    """Move the options that belong to this dataclass into one."""
    names = [field.name for field in fields(settings)]  # type: ignore[arg-type]
    return settings(**{name: options.pop(name) for name in names if name in options})


@dataclass(frozen=True)
class ClozeSettings:
    training_tokens: int = 4_000_000
    max_epochs: int = 6
    batch_tokens: int = 1024
    learning_rate: float = 0.004
    embedding_size: int = 128
    hidden_size: int = 160
    max_vocabulary: int = 50_000
    neighbour_negatives: int = 4

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            least = 0 if name in ("learning_rate", "neighbour_negatives") else 1
            check_number(name, value, least, whole=name not in ("learning_rate", "training_tokens"))
        object.__setattr__(self, "training_tokens", int(self.training_tokens))  # people write 4e6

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

    def __post_init__(self) -> None:
        check_choice("dtype", self.dtype, ["float32", "bfloat16", "float16", "int8"])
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

    def __post_init__(self) -> None:
        check_number("training_tokens", self.training_tokens, 1)
        check_number("max_epochs", self.max_epochs, 1, whole=True)
        check_number("learning_rate", self.learning_rate, 0)
        check_number("mask_share", self.mask_share, 0.01, 0.9)
        object.__setattr__(self, "training_tokens", int(self.training_tokens))
