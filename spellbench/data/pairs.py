"""Sentences with errors, beside their corrections."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

from ..storage.digests import digest
from ..text.edits import Edit

RECENT = "2021"  # BERT, RoBERTa and XLM-R cannot have read what was written from then on


class Pair(NamedTuple):
    """`edits` turn `source` into `target`; only a set of ours may know them. `other_targets` are just as right."""

    id: str
    document: str
    source: str
    target: str
    edits: tuple[Edit, ...] = ()
    other_targets: tuple[str, ...] = ()
    weight: float = 1  # how many sentences it stands for
    written: str = ""  # the date of its text, if it was mined

    @classmethod
    def with_references(cls, id: str, document: str, source: str, references: Iterable[str]) -> Self:
        """The first is the target, and a repeated one counts once."""
        target, *others = dict.fromkeys(references)
        return cls(id, document, source, target, other_targets=tuple(others))

    @property
    def references(self) -> tuple[str, ...]:
        return (self.target, *self.other_targets)


@dataclass(frozen=True)
class ErrorSet:
    tuning: list[Pair]
    test: list[Pair]
    notes: list[str] = field(default_factory=list)
    generator: int | None = None  # the version that made it
    filtered_by: dict[str, str] | None = None  # the checkpoint and revision of the LM that chose its errors
    pairs_apart: bool = False  # whether it was made so that no error of the tuning split recurs in the test split

    @cached_property
    def fingerprint(self) -> str:
        return digest([[(pair.source, *pair.references) for pair in part] for part in (self.tuning, self.test)])
