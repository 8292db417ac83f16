"""A pair as a line of each file that a generated set is written to."""

import json
from collections.abc import Callable

from ..data.pairs import Pair
from ..evaluation.alignment import align
from ..evaluation.schemes import locate
from ..text.tokens import token_texts, tokenise


def fields_of(pair: Pair) -> dict[str, object]:
    fields = {"id": pair.id, "document": pair.document, "source": pair.source, "target": pair.target}
    return fields | {"edits": [edit._asdict() for edit in pair.edits]}


def _json(pair: Pair) -> str:
    return json.dumps(fields_of(pair), ensure_ascii=False)


def _tsv(pair: Pair) -> str:
    return "\t".join(text.replace("\t", " ") for text in (pair.source, pair.target))


def _m2(pair: Pair) -> str:
    """Both sides are tokenised whole: cutting at the edits would give their places away."""
    spans = [(token.start, token.end) for token in tokenise(pair.source, hyphenated_words=True)] if pair.edits else []
    notes = []
    words, right = (token_texts(text, hyphenated_words=True) for text in (pair.source, pair.target))
    for first, last, start, end in align(words, right):
        kind = min(pair.edits, key=lambda edit: abs(edit.start - locate(pair.source, spans, first, last)[0])).type
        notes.append(f"A {first} {last}|||{kind}|||{' '.join(right[start:end])}|||REQUIRED|||-NONE-|||0")
    return "\n".join([f"S {' '.join(words)}", *(notes or ["A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||0"]), ""])


def _token_labels(pair: Pair) -> str:
    """Only two labels, because `run_ner.py` fails on a label that the train file happens to lack."""
    tokens = tokenise(pair.source)
    tags = [
        "I-ERROR" if any(e.start < end and start < e.end for e in pair.edits) else "O" for _, start, end, _ in tokens
    ]
    return json.dumps({"id": pair.id, "tokens": [token.text for token in tokens], "ner_tags": tags}, ensure_ascii=False)


# By format, the ending of each of its files and what a pair becomes in it.
FORMATS: dict[str, dict[str, Callable[[Pair], str]]] = {
    "jsonl": {"jsonl": _json},
    "parallel": {"src": lambda pair: pair.source, "tgt": lambda pair: pair.target},
    "tsv": {"tsv": _tsv},
    "m2": {"m2": _m2},
    "tokens": {"tokens.json": _token_labels},  # JSON lines, but `run_ner.py` refuses the ending .jsonl
}
HEADERS = {"tsv": "source\ttarget\n"}
