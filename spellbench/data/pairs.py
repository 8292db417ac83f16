"""Sentences with errors, beside their corrections."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..storage.digests import digest
from ..text.edits import Edit


class Pair(NamedTuple):
    """`edits` turn `source` into `target`. Only generated and annotated sets know them."""

    id: str
    document: str
    source: str
    target: str
    edits: tuple[Edit, ...] = ()


@dataclass(frozen=True)
class ErrorSet:
    tuning: list[Pair]
    test: list[Pair]
    notes: list[str] = field(default_factory=list)
    generator: int | None = None  # the version that made it
    filtered_by: dict[str, str] | None = None  # the checkpoint and revision of the LM that chose its errors

    @cached_property
    def fingerprint(self) -> str:
        return digest([[(pair.source, pair.target) for pair in part] for part in (self.tuning, self.test)])
