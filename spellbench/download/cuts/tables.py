"""Files that are copied, and sets of pairs."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ..fetching import Fetched

_MASK = "[MASK]"


class Revision(NamedTuple):
    page: str  # Wikipedia's id
    source: str
    target: str


def single_spaced(text: str) -> str:
    return " ".join(text.split())


def as_table(pairs: Iterable[tuple[str, str]]) -> Iterator[str]:
    yield "source\ttarget\n"
    for pair in pairs:
        yield "\t".join(map(single_spaced, pair)) + "\n"


def copy(*origins: list[Fetched]) -> Iterator[str]:
    """The text of the files in a row. One that is gzipped is unpacked."""
    for file in (file for files in origins for file in files):
        yield file.unpacked().text() if file.path.endswith(".gz") else file.text()


def parallel(files: list[Fetched], first: int = 0, every: int = 1) -> Iterator[str]:
    """From a file of sources and one of targets: the pair numbered `first`, and one in `every` after it."""
    sources, targets = (file.text().strip("\n").split("\n") for file in files)
    return as_table(islice(zip(sources, targets, strict=True), first, None, every))


def masked_sentences(files: list[Fetched], every: int) -> Iterator[str]:
    """Zesch's table of errors in Simple Wikipedia, which has the two words beside a sentence with a gap."""
    [file] = files
    rows = (line.split("\t") for line in file.text().splitlines()[1:])
    pairs = (
        (sentence.replace(_MASK, wrong), sentence.replace(_MASK, right))
        for _, wrong, right, _, sentence, *_ in rows
        if sentence.count(_MASK) == 1
    )
    return as_table(islice(pairs, 0, None, every))


def revisions_in(file: Fetched) -> Iterator[Revision]:
    """Zesch's records of six lines. Their offsets are rough, so the nearest whole occurrence of the word is taken."""
    for record in file.text().strip().split("\n\n"):
        page, _revision, wrong, right, offset, sentence = record.strip("\n").split("\n")
        occurrences = [found.span() for found in re.finditer(rf"(?<!\w){re.escape(wrong)}(?!\w)", sentence)]
        if occurrences:
            _, start, end = min((abs(start - int(offset)), start, end) for start, end in occurrences)
            yield Revision(page, sentence, f"{sentence[:start]}{right}{sentence[end:]}")


def revisions(files: list[Fetched]) -> Iterator[str]:
    return as_table((revision.source, revision.target) for file in files for revision in revisions_in(file))
