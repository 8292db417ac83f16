"""Which corrections leave a document as it is but for their words."""

from collections import defaultdict
from collections.abc import Sequence

from ..exceptions import InputError
from ..text.edits import Edit, apply_edits
from .passages import Reading
from .syntaxes import reading_of

# The search ends after reading so many characters, and the edits that it has not cleared are not made.
_MOST_READ, _LEAST_TRIES = 5_000_000, 20


def safe_edits(text: str, reading: Reading, edits: Sequence[Edit], name: str, syntax: str | None) -> list[Edit]:
    """Those after which the text has the same structure, and the same prose apart from the edits themselves.

    All are tried at once, and a group that fails is halved. `reading` is that of the text, and each edit lies in
    one of its passages.
    """
    starts = {edit.start for edit in edits} | {edit.start - 1 for edit in edits}
    found = {
        place: (number, at)
        for number, passage in enumerate(reading.passages if edits else [])
        for at, place in enumerate(passage.places)
        if place in starts and place >= 0
    }

    def is_safe(chosen: list[Edit]) -> bool:
        in_passage = defaultdict(list)
        for start, end, replacement, _ in chosen:
            is_insertion = start == end  # which belongs to the character before it
            number, at = found[start - is_insertion]
            in_passage[number].append(Edit(at + is_insertion, at + is_insertion + end - start, replacement))
        expected = [apply_edits(passage.text, in_passage[number]) for number, passage in enumerate(reading.passages)]
        try:
            after = reading_of(apply_edits(text, chosen), name, syntax)
        except InputError:
            return False
        return after.structure == reading.structure and [passage.text for passage in after.passages] == expected

    safe: list[Edit] = []
    groups = [list(edits)] if edits else []
    for _ in range(max(_LEAST_TRIES, _MOST_READ // max(1, len(text)))):
        if not groups:
            break
        group = groups.pop()
        if is_safe(safe + group):
            safe += group
        elif len(group) > 1:
            groups += [group[len(group) // 2 :], group[: len(group) // 2]]
    return safe
