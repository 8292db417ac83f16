"""Giving back what a tokenizer dropped or changed, so that it does not count as the model's edit."""

from rapidfuzz.distance import Levenshtein

from spellbench.text.edits import Edit, apply_edits


def restored(source: str, seen: str, written: str) -> str:
    """`seen` is what the tokenizer makes of `source`. Where the model changed that very place, its version stands."""
    source, seen = " ".join(source.split()), " ".join(seen.split())
    if source == seen:
        return written
    written = " ".join(written.split())
    place_of = {  # in `written`, of each character that the model kept
        block.a + step: block.b + step
        for block in Levenshtein.opcodes(seen, written).as_matching_blocks()
        for step in range(block.size)
    } | {-1: -1, len(seen): len(written)}
    edits = []
    for lost, first, last in _losses(source, seen):
        if first < last:
            places = [place_of.get(at) for at in range(first, last)]
            if (start := places[0]) is not None and places == list(range(start, start + last - first)):
                edits.append(Edit(start, start + last - first, lost))
            continue
        before = place_of[next(at for at in range(first - 1, -2, -1) if at in place_of)] + 1
        after = place_of[next(at for at in range(first, len(seen) + 1) if at in place_of)]
        is_guessed = lost.isalpha() and first - 1 in place_of and first in place_of and written[before:after].isalpha()
        if not is_guessed:
            opens_word = first < len(seen) and seen[first - 1 : first] in ("", " ")
            at = before if first - 1 in place_of and (opens_word or first not in place_of) else after
            edits.append(Edit(at, at, lost))
    return apply_edits(written, edits)


def _losses(source: str, seen: str) -> list[tuple[str, int, int]]:
    """Each stretch of the source that did not come through, with the span of `seen` that stands in its place."""
    losses, done, seen_done = [], 0, 0
    for block in Levenshtein.opcodes(source, seen).as_matching_blocks():
        if (block.a, block.b) != (done, seen_done):
            losses.append((source[done : block.a], seen_done, block.b))
        done, seen_done = block.a + block.size, block.b + block.size
    return losses
