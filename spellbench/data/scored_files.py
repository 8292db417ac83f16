"""The files that `score` and `compare` are given: sources, references, and what systems made of them."""

from collections.abc import Sequence
from typing import NamedTuple

from ..exceptions import InputError
from ..text.input_files import InputFile
from ..validation import existing_path
from .columns import PREDICTION_NAMES, SOURCE_NAMES, TARGET_NAMES, Column, references_beside
from .pair_formats import PairReader


class ScoredFiles(NamedTuple):
    sources: list[str]
    references: list[list[str]]  # by sentence
    outputs: list[list[str]]  # by system


def read_scored_files(
    source: str | None, targets: Sequence[str], outputs: Sequence[str], encoding: str | None, column: str | None = None
) -> ScoredFiles:
    """A file of pairs has both sources and references. A line that is empty in every file is no sentence."""
    gold = list(dict.fromkeys(filter(None, [source, *targets])))
    files = {name: InputFile(existing_path(name), encoding) for name in [*gold, *outputs]}
    pairs = {name: found for name in gold if (found := PairReader(encoding).pairs_if_any(files[name]))}
    if not targets and source not in pairs:
        raise InputError("the following arguments are required: --target")
    source = source or next((name for name in targets if name in pairs), None)
    if source is None:
        raise InputError(f"{targets[0]}: has no columns 'source' and 'target', and is not M2, so --source is required")
    if source in pairs:
        sources = [pair.source for pair in pairs[source]]
    else:
        sources = Column(files[source], SOURCE_NAMES).as_sources()

    def references_in(name: str) -> Sequence[Sequence[str]]:
        if name in pairs:
            return references_beside(pairs[name], sources, files[name].path, source)
        return [[text] for text in Column(files[name], TARGET_NAMES).beside(sources, source)]

    by_target = zip(*map(references_in, targets or [source]), strict=True)
    references = [list(dict.fromkeys(text for texts in row for text in texts)) for row in by_target]
    answers = [Column(files[name], PREDICTION_NAMES, column, "--column").beside(sources, source) for name in outputs]
    rows = list(zip(sources, references, *answers, strict=True))
    rows = [row for row in rows if row[0].strip() or "".join([*row[1], *row[2:]]).strip()]
    if not rows:
        raise InputError(f"{source}: no sentences in this file")
    sources, references, *answers = map(list, zip(*rows, strict=True))
    return ScoredFiles(sources, references, answers)
