"""Finding the corrected sentence in what a chat model wrote."""

import re
from typing import NamedTuple

from rapidfuzz.distance import OSA

from .chat_client import Reply

REFUSED, CUT_OFF, UNRELATED = "refused", "cut_off", "unrelated"
_THINKING = re.compile(r"\A.*?</think>", re.DOTALL)
# The first group of each is the sentence inside.
_WRAPPINGS = [
    re.compile(pattern, re.DOTALL | re.IGNORECASE)
    for pattern in (
        r".*?```(?:[\w+-]*[ \t]*\r?\n)?(.*?)```.*",
        r"[^\n:]{0,80}\b(?:correct\w*|sentence|answer|output)\b[^\n:]{0,40}:\**(.+)",
        r"(.+?)\n\s*\n.*",  # an explanation follows
        *(f"{opening}(.*){closing}" for opening, closing in ('""', "''", "“”", "‘’", "«»", "„“", "``")),
        r"\*\*(.*)\*\*",
    )
]
_REFUSAL = re.compile(r"\b(?:sorry|as an AI|I (?:can['’]?t|cannot|won['’]t|am unable|['’]m unable))\b", re.IGNORECASE)
_MOST_CHANGED, _ALWAYS_ALLOWED = 0.4, 3  # a share of the characters, and a number of them


class Answer(NamedTuple):
    sentence: str
    fault: str | None = None  # with one, the sentence is the source


def answer_of(source: str, reply: Reply) -> Answer:
    if reply.finish == "length":
        return Answer(source, CUT_OFF)
    text = _unwrapped(source, reply.text)
    if reply.finish in ("refusal", "content_filter") or not text:
        return Answer(source, REFUSED)
    if _distance(source, text) > max(_ALWAYS_ALLOWED, _MOST_CHANGED * max(len(source), len(text))):
        return Answer(source, REFUSED if _REFUSAL.search(text) else UNRELATED)
    return Answer(text)


def _unwrapped(source: str, text: str) -> str:
    """A wrapping is taken off only if that brings the answer nearer to the source, which may have quotes of its own."""
    text = (text if "</think>" in source else _THINKING.sub("", text)).strip()
    for wrapping in _WRAPPINGS * 2:  # they nest in any order
        if (found := wrapping.fullmatch(text)) and _distance(source, found[1]) < _distance(source, text):
            text = found[1].strip()
    return text


def _distance(source: str, text: str) -> int:
    return OSA.distance(*(" ".join(side.casefold().split()) for side in (source, text)))
