"""What `check` reports."""

from typing import NamedTuple

from ..text.edits import Edit


class _Fields(NamedTuple):
    line: int
    column: int
    start: int
    end: int
    word: str
    suggestions: list[str]
    score: float
    kind: str


class TextFinding(_Fields):
    """Lines and columns count from 1; `start` and `end` are offsets into the text.

    `is_sure` says whether `fix` applies it. It is no field, so a finding still unpacks into eight values.
    """

    is_sure = False


class SureFinding(TextFinding):
    is_sure = True


def edit_of(finding: TextFinding) -> Edit:
    return Edit(finding.start, finding.end, finding.suggestions[0])
