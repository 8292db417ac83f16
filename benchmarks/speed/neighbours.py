"""All words within one and two edits in a lexicon of 300,000, beside symspellpy. Each runs in its own process."""

import json
import random
import sys
import time
from collections.abc import Iterator
from pathlib import Path

_WORDS, _QUERIES = 300_000, 5000
_PREFIXES = {1: (7, 12), 2: (7, 10)}  # its default, and one that buys speed with memory


def _ours(words: list[str], queries: list[str], distance: int) -> tuple[float, list[list[str]]]:
    from spellbench.data.neighbours import NeighbourIndex

    index = NeighbourIndex(words, distance)
    index.search(words[:1000])  # it is built by its first large search, and symspellpy's building is not timed either
    started = time.perf_counter()
    found = [[words[word] for word in near.tolist()] for near in index.search(queries)]
    return time.perf_counter() - started, found


def _theirs(words: list[str], queries: list[str], distance: int, prefix: int) -> tuple[float, list[list[str]]]:
    from symspellpy import SymSpell, Verbosity

    index = SymSpell(distance, prefix)
    for word in words:
        index.create_dictionary_entry(word, 1)
    started = time.perf_counter()
    found = [[item.term for item in index.lookup(query, Verbosity.ALL) if item.term != query] for query in queries]
    return time.perf_counter() - started, found


def search(folder: str, distance: int, prefix: int) -> None:
    words, queries = json.loads(Path(folder, "words.json").read_bytes())
    seconds, found = _theirs(words, queries, distance, prefix) if prefix else _ours(words, queries, distance)
    Path(folder, "found.json").write_text(json.dumps([seconds, [sorted(set(near)) for near in found]]))


def measure(folder: Path) -> Iterator[str]:
    import wordfreq

    from .measuring import cost_of

    words = [word for word in wordfreq.iter_wordlist("ru", "large") if word.isalpha()][:_WORDS]
    rng = random.Random(1)
    queries = rng.sample(words, _QUERIES)
    for at in range(0, _QUERIES, 2):  # half have a letter replaced
        place = rng.randrange(len(queries[at]))
        queries[at] = queries[at][:place] + rng.choice(rng.choice(words)) + queries[at][place + 1 :]
    (folder / "words.json").write_text(json.dumps([words, queries]))

    def run(distance: int, prefix: int) -> tuple[float, str, list[list[str]]]:
        cost = cost_of(
            [sys.executable, "-c", f"from {__name__} import search; search({str(folder)!r}, {distance}, {prefix})"],
            folder,
        )
        seconds, found = json.loads((folder / "found.json").read_bytes())
        return _QUERIES / seconds, f"{_QUERIES / seconds:,.0f} words a second (with building: {cost})", found

    for distance, prefixes in _PREFIXES.items():
        speed, told, ours = run(distance, 0)
        yield f"distance {distance} in {len(words):,} words: ours {told}"
        for prefix in prefixes:
            peer, told, theirs = run(distance, prefix)
            same = sum(found == other for found, other in zip(ours, theirs, strict=True))
            yield f"  symspellpy, prefix {prefix}: {told}: {speed / peer:.1f} times as fast (target: 3)"
            yield f"  the sets are the same for {same} of {_QUERIES} words"
