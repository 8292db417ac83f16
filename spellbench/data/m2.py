"""M2, the format of the CoNLL-2014 and BEA-2019 shared tasks."""

import logging
from collections.abc import Iterator
from pathlib import Path

from ..exceptions import InputError
from ..text.files import read_lines
from .pairs import Pair

log = logging.getLogger(__name__)
# "No error here", and errors that the annotator marked but could not correct.
_UNCORRECTED = ("noop", "UNK", "Um")


def read_m2(path: Path, encoding: str | None, annotator: int) -> Iterator[Pair]:
    sentences: list[tuple[int, list[str], list[tuple[int, int, str]]]] = []
    annotators: dict[int, set[int]] = {}  # the sentences that each has marked
    for number, line in enumerate(read_lines(path, encoding), 1):
        if line.startswith("S ") or line == "S":
            sentences.append((number, line.split()[1:], []))
        elif line.strip():
            try:
                span, kind, correction, _, _, whose = line.removeprefix("A ").split("|||")
                start, end = map(int, span.split())
                edits = sentences[-1][2]
                annotators.setdefault(int(whose), set()).add(sentences[-1][0])
            except (ValueError, IndexError) as error:
                raise InputError(f"{path}:{number}: not an M2 sentence or edit") from error
            if int(whose) == annotator and kind not in _UNCORRECTED and start >= 0:
                first = correction.split("||")[0].strip()
                edits.append((start, end, "" if first == "-NONE-" else first))
    if annotators and annotator not in annotators:
        raise InputError(f"{path}: no annotator {annotator}; it has {sorted(annotators)}")
    # Older files leave out the noop line, so silence may mean either "correct" or "not seen".
    if unseen := set().union(*annotators.values()) - annotators.get(annotator, set()):
        log.warning(
            "%s:%d: only other annotators marked this sentence (%d such); it counts as correct",
            path,
            min(unseen),
            len(unseen),
        )
    for number, words, edits in sentences:
        corrected, done = [], 0
        for start, end, correction in sorted(edits, key=lambda edit: edit[:2]):
            if not done <= start <= end <= len(words):
                raise InputError(f"{path}:{number}: the edit {start} {end} overlaps another or lies outside")
            corrected += [*words[done:start], *correction.split()]
            done = end
        yield Pair(str(number), "", " ".join(words), " ".join(corrected + words[done:]))
