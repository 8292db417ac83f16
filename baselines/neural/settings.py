"""How `mlm-local` is trained. Apart from the training code, so that checking a config needs no torch."""

from dataclasses import asdict, dataclass

from spellbench.problems import check_number
from spellbench.storage.digests import digest, package_version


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
            check_number(f"model.{name}", value, least, whole=name not in ("learning_rate", "training_tokens"))
        object.__setattr__(self, "training_tokens", int(self.training_tokens))  # people write 4e6

    @property
    def fingerprint(self) -> str:
        return digest([asdict(self), package_version("torch")])
