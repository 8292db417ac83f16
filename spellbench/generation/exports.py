"""A pair as a line of each file that a generated set is written to."""

import json
from collections.abc import Callable

from ..data.pairs import Pair
from ..text.tokens import token_texts


def _json(pair: Pair) -> str:
    return json.dumps(pair._asdict() | {"edits": [edit._asdict() for edit in pair.edits]}, ensure_ascii=False)


def _tsv(pair: Pair) -> str:
    return "\t".join(text.replace("\t", " ") for text in (pair.source, pair.target))


def _m2(pair: Pair) -> str:
    """The text is tokenised between the edits, so that each covers whole tokens."""
    words: list[str] = []
    notes, done = [], 0
    for start, end, replacement, kind in pair.edits:
        words += token_texts(pair.source[done:start], hyphenated_words=True)
        first = len(words)
        words += pair.source[start:end].split()
        notes.append(f"A {first} {len(words)}|||{kind}|||{replacement}|||REQUIRED|||-NONE-|||0")
        done = end
    words += token_texts(pair.source[done:], hyphenated_words=True)
    return "\n".join([f"S {' '.join(words)}", *(notes or ["A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||0"]), ""])


# By format, the ending of each of its files and what a pair becomes in it.
FORMATS: dict[str, dict[str, Callable[[Pair], str]]] = {
    "jsonl": {"jsonl": _json},
    "parallel": {"src": lambda pair: pair.source, "tgt": lambda pair: pair.target},
    "tsv": {"tsv": _tsv},
    "m2": {"m2": _m2},
}
HEADERS = {"tsv": "source\ttarget\n"}
