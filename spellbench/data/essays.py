"""Pairs that hold a whole essay, cut into sentences."""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from statistics import median

from rapidfuzz.distance import Levenshtein

from ..text.edits import Edit, apply_edits
from ..text.sentences import sentence_spans
from .pairs import Pair

_SHORTEST_ESSAY = 3  # sentences
_SPACE = re.compile(r"\s")


def are_essays(pairs: Sequence[Pair], abbreviations: Collection[str]) -> bool:
    """Whether most sources are. A set of sentences has a few lines that look like several, and keeps them whole."""
    return bool(pairs) and median(len(sentence_spans(pair.source, abbreviations)) for pair in pairs) >= _SHORTEST_ESSAY


def by_sentence(essay: Pair, abbreviations: Collection[str]) -> Iterator[Pair]:
    """Only the source decides where it is cut, so the cuts tell a model nothing of the corrections."""
    spans = sentence_spans(essay.source, abbreviations) or [(0, len(essay.source))]
    cuts = [end for _, end in spans[:-1]]
    references = zip(*(cut_alike(essay.source, cuts, text) for text in essay.references), strict=True)
    for number, ((start, end), targets) in enumerate(zip(spans, references, strict=True), 1):
        pair = Pair.with_references(
            f"{essay.id}.{number}", essay.document or essay.id, essay.source[start:end], targets
        )
        inside = (edit for edit in essay.edits if start <= edit.start and edit.end <= end)
        edits = tuple(Edit(edit.start - start, edit.end - start, edit.replacement, edit.type) for edit in inside)
        yield pair._replace(edits=edits) if apply_edits(pair.source, edits) == pair.target else pair


def cut_alike(source: str, cuts: Sequence[int], version: str) -> list[str]:
    """Another version of the source, cut at the spaces that answer to these offsets of the source."""
    blocks = [block for block in Levenshtein.opcodes(source, version) if block.src_end > block.src_start]
    spaces = [0, *(space.start() for space in _SPACE.finditer(version)), len(version)]
    places = [0]
    for cut in cuts:
        block = blocks[bisect_right(blocks, cut, key=lambda block: block.src_start) - 1]
        place = min(block.dest_start + cut - block.src_start, block.dest_end)
        after = bisect_right(spaces, place)
        nearest = min(spaces[after - 1 : after + 1], key=lambda space: abs(space - place))
        places.append(max(nearest, places[-1]))
    return [version[start:end].strip() for start, end in pairwise([*places, len(version)])]
