"""The edits of letters by which a word was mistyped."""

from collections.abc import Iterator
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein


class LetterEdit(NamedTuple):
    """`intended[start:end]` was typed as `typed[typed_start:typed_end]`."""

    start: int
    end: int
    typed_start: int
    typed_end: int

    @property
    def inserts_or_deletes(self) -> bool:
        return self.start == self.end or self.typed_start == self.typed_end

    def shifted(self, letters: int) -> "LetterEdit":
        return LetterEdit(*(place + letters for place in self))

    def sides(self, intended: str, typed: str) -> tuple[str, str]:
        """What was intended and what was typed, with the letter before them where either would be empty."""
        lead = int(self.inserts_or_deletes)
        return intended[self.start - lead : self.end], typed[self.typed_start - lead : self.typed_end]


def letter_edits(intended: str, typed: str, whole_stretches: bool = False) -> list[LetterEdit]:
    """The steps of a cheapest alignment that change something. A swap of neighbours is one edit.

    With `whole_stretches`, so are steps that touch, and of a doubled letter it is the second that changes.
    """
    edits: list[LetterEdit] = []
    for edit in _steps(intended, typed, whole_stretches):
        joined = edit._replace(start=edits[-1].start, typed_start=edits[-1].typed_start) if edits else edit
        meant, written = intended[joined.start : joined.end], typed[joined.typed_start : joined.typed_end]
        is_swap = len(meant) == 2 and meant == written[::-1]
        if edits and (is_swap or (whole_stretches and edits[-1].end == edit.start)):
            edits[-1] = joined
        else:
            edits.append(edit)
    return edits


def _steps(intended: str, typed: str, whole_stretches: bool) -> Iterator[LetterEdit]:
    steps = Levenshtein.editops(intended, typed)
    if not whole_stretches:
        for step in steps:
            at, typed_at = step.src_pos, step.dest_pos
            yield LetterEdit(at, at + (step.tag != "insert"), typed_at, typed_at + (step.tag != "delete"))
        return
    for block in steps.as_opcodes():
        if block.tag != "equal":
            edit = LetterEdit(block.src_start, block.src_end, block.dest_start, block.dest_end)
            changed = intended[edit.start : edit.end] + typed[edit.typed_start : edit.typed_end]
            is_doubled = len(changed) == 1 and intended[edit.end : edit.end + 1] == changed
            yield edit.shifted(1) if is_doubled else edit
