"""What keeps `check` from harming a file, or from passing one unread."""

import logging
from collections.abc import Callable, Sequence
from itertools import chain

from ..markup.passages import Passage, Reading
from ..markup.safe_edits import safe_edits
from ..markup.stretches import unread_stretches
from ..markup.syntaxes import syntax_of
from ..text.edits import Edit
from .findings import TextFinding, edit_of
from .programs import is_document
from .quotations import sic_spans
from .tabular import data_spans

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
        in_prose = _in_own_prose(edits, findings, text, reading, syntax or syntax_of(name) or "plain")
        safe = set(safe_edits(text, reading, in_prose, name, syntax))
    elif edits:
        log.warning(
            "%s: may be a program or data, so nothing in it is changed; if it is prose, name its --syntax", name
        )
    return [TextFinding(*found) if found.is_sure and edit_of(found) not in safe else found for found in findings]


def _in_own_prose(
    edits: Sequence[Edit], findings: Sequence[TextFinding], text: str, reading: Reading, syntax: str
) -> list[Edit]:
    """The edits that touch no table of data, no word list and no quotation marked [sic]."""
    if not edits:
        return []
    doubted = [(finding.start, finding.end) for finding in findings]
    is_verbatim = bytearray(len(text))
    for start, end in chain(data_spans(text, reading.passages, syntax), sic_spans(text, doubted)):
        is_verbatim[start:end] = b"\1" * (end - start)
    return [edit for edit in edits if not any(is_verbatim[edit.start : max(edit.end, edit.start + 1)])]
