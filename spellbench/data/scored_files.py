"""The files that `score` and `compare` are given: sources, references, and what systems made of them."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..exceptions import InputError
from ..text.files import format_of
from ..text.parallel import in_step, read_sentences, read_sources
from ..validation import existing_path
from .pair_formats import PairReader

_PAIR_FORMATS = ("m2", "jsonl", "parquet")  # a table may as well be one column of sentences


class ScoredFiles(NamedTuple):
    sources: list[str]
    references: list[list[str]]  # by sentence
    outputs: list[list[str]]  # by system


def read_scored_files(
    source: str | None, targets: Sequence[str], outputs: Sequence[str], encoding: str | None
) -> ScoredFiles:
    """A file of pairs has both sources and references. A line that is empty in every file is no sentence."""
    named = [path for path in [source, *targets] if path and format_of(Path(path)) in _PAIR_FORMATS]
    named += [path for path in outputs if format_of(Path(path)) == "m2"]  # a JSONL file's target is no prediction
    pairs = {path: PairReader(encoding).read(existing_path(path)) for path in named}
    if not targets and source not in pairs:
        raise InputError("the following arguments are required: --target")
    source = source or next((path for path in targets if path in pairs), None)
    if source is None:
        raise InputError("the following arguments are required: --source, unless --target is an M2 or JSONL file")
    sources = [pair.source for pair in pairs[source]] if source in pairs else read_sources(source, encoding)

    def versions_in(path: str) -> list[Sequence[str]]:
        if path not in pairs:
            return [[line] for line in in_step(sources, read_sentences(path, encoding), path, source)]
        in_step(sources, [pair.source for pair in pairs[path]], path, source)
        return [pair.references for pair in pairs[path]]

    by_target = zip(*map(versions_in, targets or [source]), strict=True)
    references = [list(dict.fromkeys(text for texts in row for text in texts)) for row in by_target]
    answers = [[texts[0] for texts in versions_in(path)] for path in outputs]
    rows = list(zip(sources, references, *answers, strict=True))
    rows = [row for row in rows if "".join([row[0], *row[1], *row[2:]]).strip()]
    if not rows:
        raise InputError(f"{source}: no sentences in this file")
    sources, references, *answers = map(list, zip(*rows, strict=True))
    return ScoredFiles(sources, references, answers)
