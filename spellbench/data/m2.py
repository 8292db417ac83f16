"""M2, the format of the CoNLL-2014 and BEA-2019 shared tasks."""

import logging
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

from ..exceptions import InputError
from .pairs import Pair

log = logging.getLogger(__name__)
# "No error here", and errors that the annotator marked but could not correct.
_UNCORRECTED = ("noop", "UNK", "Um")
# ChERRANT writes a reference out above its edits, and may list several alignments of it.
_WHOLE_TARGET = re.compile(r"T\d+(?:-A(?P<alignment>\d+))?(?: |$)")
_MOST_COMBINATIONS = 256  # of one annotator's alternatives in one sentence


class M2Edit(NamedTuple):
    start: int
    end: int
    alternatives: list[str]
    line: int
    type: str


class M2Block(NamedTuple):
    line: int
    words: list[str]
    edits: dict[tuple[int, int], list[M2Edit]]  # by annotator and alignment; one who found no error has none


def m2_pairs(lines: Iterable[str], path: Path, annotator: int | None = None) -> Iterator[Pair]:
    """Each annotator of a sentence gives a reference, and so does each choice among alternatives."""
    blocks = m2_blocks(lines, path)
    if annotator is not None:
        _check_annotator(blocks, annotator, path)
    for line, words, edits in blocks:
        chosen = [edits[key] for key in sorted(edits) if annotator in (None, key[0])] or [[]]
        references = (text for marked in chosen for text in _corrected(words, marked, path))
        yield Pair.with_references(str(line), "", " ".join(words), references)


def m2_blocks(lines: Iterable[str], path: Path) -> list[M2Block]:
    blocks: list[M2Block] = []
    past_the_end, alignment = [], 0
    for number, line in enumerate(map(str.strip, lines), 1):
        if line.split(maxsplit=1)[:1] == ["S"]:
            blocks.append(M2Block(number, line.split()[1:], {}))
            alignment = 0
        elif blocks and (written := _WHOLE_TARGET.match(line)):
            alignment = int(written["alignment"] or 0)
        elif line:
            try:
                span, kind, corrections, _, _, whose = line.removeprefix("A").split("|||")
                start, end = map(int, span.split())
                edits = blocks[-1].edits.setdefault((int(whose), alignment), [])
            except (ValueError, IndexError) as error:
                raise InputError(f"{path}:{number}: not an M2 sentence or edit") from error
            if kind not in _UNCORRECTED and start >= 0:
                alternatives = ["" if text.strip() == "-NONE-" else text for text in corrections.split("||")]
                edits.append(M2Edit(start, end, alternatives, number, kind))
                if start == end > len(blocks[-1].words):
                    past_the_end.append(number)
    if past_the_end:
        message = "%s:%d: this insertion lies past the end of its sentence, and goes at the end (%d such)"
        log.warning(message, path, past_the_end[0], len(past_the_end))
    return blocks


def _check_annotator(blocks: Sequence[M2Block], annotator: int, path: Path) -> None:
    everyone = {who for block in blocks for who, _ in block.edits}
    if everyone and annotator not in everyone:
        raise InputError(f"{path}: no annotator {annotator}; it has {sorted(everyone)}")
    # Older files leave out the noop line, so silence may mean either "correct" or "not seen".
    if unseen := [block.line for block in blocks if block.edits and (annotator, 0) not in block.edits]:
        message = "%s:%d: only other annotators marked this sentence (%d such); it counts as correct"
        log.warning(message, path, unseen[0], len(unseen))


def _corrected(words: list[str], edits: list[M2Edit], path: Path) -> Iterator[str]:
    edits = sorted(edits, key=lambda edit: (edit.start, edit.end))
    for choice in _choices(edits, path):
        corrected, done = [], 0
        for (start, end, _, line, _), correction in zip(edits, choice, strict=True):
            if start == end > len(words):
                start = end = len(words)
            if not done <= start <= end <= len(words):
                raise InputError(f"{path}:{line}: the edit {start} {end} overlaps another or lies outside")
            corrected += [*words[done:start], *correction.split()]
            done = end
        yield " ".join(corrected + words[done:])


def _choices(edits: list[M2Edit], path: Path) -> Iterator[Sequence[str]]:
    """One alternative for each edit. Where that can be done in too many ways, each alternative still occurs."""
    options = [edit.alternatives for edit in edits]
    if math.prod(map(len, options)) <= _MOST_COMBINATIONS:
        yield from product(*options)
        return
    message = "%s:%d: these alternatives combine in more than %d ways; only those that differ least are references"
    log.warning(message, path, edits[0].line, _MOST_COMBINATIONS)
    for rank in range(max(map(len, options))):
        of_rank = [alternatives[: rank + 1][-1] for alternatives in options]
        yield of_rank
        for at, alternatives in enumerate(options):
            yield from ([*of_rank[:at], other, *of_rank[at + 1 :]] for other in alternatives)
