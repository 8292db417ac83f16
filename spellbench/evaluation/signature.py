"""What must be equal for two scores to be comparable."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

from ..storage.digests import digest

LENGTH = 10  # of a fingerprint
LEAKED = "with-test-text-"  # opens `train` if the test sentences were put into the training text
NO_TEXT = "none"  # is `train` if the model read no training text
CUT_DOWN = "part-"  # opens `set` if only a part of the set was used


class Signature(NamedTuple):
    set: str  # the tuning and test pairs
    test: str  # the test pairs alone, which can be checked from a run's predictions
    train: str
    pretrained: str
    language: str
    scheme: str
    scorer: str
    generator: str

    def __str__(self) -> str:
        return "|".join(f"{name}:{value}" for name, value in self._asdict().items())

    @classmethod
    def parse(cls, text: str) -> Self:
        """Scorer 1 wrote no `test`."""
        return cls(**{"test": ""} | dict(part.split(":", 1) for part in text.split("|")))

    def differences(self, other: "Signature") -> list[str]:
        return [name for name, ours, theirs in zip(self._fields, self, other, strict=True) if ours != theirs]

    @property
    def tested_on(self) -> tuple[str, ...]:
        """The test pairs and their scoring: what two rows must share for a paired test."""
        return self.test or self.set, self.language, self.scheme, self.scorer

    def stands_beside(self, other: "Signature") -> bool:
        """Whether they are equal, or one reads no training text and they have the same test pairs and scoring."""
        return self == other or (NO_TEXT in (self.train, other.train) and self.tested_on == other.tested_on)


def pairs_fingerprint(pairs: Iterable[tuple[str, Sequence[str], float]]) -> str:
    """Each is a source with its references and its weight."""
    return digest([[source, *targets, *[weight] * (weight != 1)] for source, targets, weight in pairs])[:LENGTH]
