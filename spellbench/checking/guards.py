"""What keeps `check` from harming a file, or from passing one unread."""

import logging
from collections.abc import Callable, Sequence

from ..markup.passages import Passage, Reading
from ..markup.safe_edits import safe_edits
from ..markup.stretches import unread_stretches
from ..text.edits import Edit
from .findings import TextFinding, edit_of
from .programs import is_document

log = logging.getLogger(__name__)


def warn_of_unread(text: str, name: str, passages: Sequence[Passage], line_at: Callable[[int], int]) -> None:
    if passages:
        for start, end in unread_stretches(text, passages):
            where = name, line_at(start), line_at(end - 1)
            log.warning("%s:%d: no prose was found from here to line %d, so that part is not checked", *where)
    elif any(map(str.isalpha, text)):
        log.warning("%s: no prose was found, so nothing is checked", name)


def sure_only_if_safe(
    findings: Sequence[TextFinding], text: str, reading: Reading, name: str, syntax: str | None
) -> list[TextFinding]:
    edits = [edit_of(finding) for finding in findings if finding.is_sure]
    safe: set[Edit] = set()
    if syntax or is_document(name, text):
        safe = set(safe_edits(text, reading, edits, name, syntax))
    elif edits:
        log.warning(
            "%s: may be a program or data, so nothing in it is changed; if it is prose, name its --syntax", name
        )
    return [TextFinding(*found) if found.is_sure and edit_of(found) not in safe else found for found in findings]
