"""Finding the corrected sentence in what a chat model wrote."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from typing import NamedTuple

from rapidfuzz.distance import OSA

from .chat_replies import Reply

REFUSED, CUT_OFF, UNRELATED, CHATTER = "refused", "cut_off", "unrelated", "chatter"
_THINKING = re.compile(r"\A.*?</think>", re.DOTALL)
_FENCE = re.compile(r"```(?:[\w+-]*[ \t]*\r?\n)?")
# Each has the `mark` that opens it, and the `words` that stay.
_EMPHASES = [
    re.compile(pattern)
    for pattern in (
        r"(?P<mark>~~)[^~\n]+~~ ?(?P<words>)",
        r"(?P<mark>\*\*)(?P<words>\S.*?)\*\*",
        r"(?<!\w)(?P<mark>__|[*_`])(?P<words>[^\s*_`].*?)(?P=mark)(?!\w)",
        r"(?P<mark><(?P<tag>\w+)>)(?P<words>(?s:.*?))</(?P=tag)>",
    )
]
# Where a sentence may begin after chatter, and where it may end before more.
_STOP = r"""[.!?…][)"'”’»]*"""
_BEGINNING = re.compile(
    rf"""^\s*(?:(?:[>•*-]|\#+|\d+[.)])\s+)|(?:{_STOP}|:[*_]*|\s[-–—]|->|→)\s+|[。！？：]\s*|:(?=\w)
    |\A(?i:sure|okay|ok|certainly|of\ course),\s+|\b(?:sentence|version)\ (?:is|reads|would\ be)\ """,
    re.MULTILINE | re.VERBOSE,
)
_END = re.compile(rf"$|{_STOP}(?=\s)|[。！？]|(?=\s+(?:[(\[]|[-–—]\s|->|→))", re.MULTILINE)
_LINE_START = re.compile(r"^\s*", re.MULTILINE)
_QUOTES = {'"': '"', "'": "'", "“": "”", "‘": "’", "«": "»", "„": "“", "「": "」"}
_REFUSAL = re.compile(r"\b(?:sorry|as an AI|I (?:can['’]?t|cannot|won['’]t|am unable|['’]m unable))\b", re.IGNORECASE)
_MOST_CHANGED, _ALWAYS_ALLOWED = 0.4, 3  # a share of the characters, and a number of them

_Span = tuple[int, int]


class Answer(NamedTuple):
    sentence: str
    fault: str | None = None  # with one, the sentence is the source


def answer_of(source: str, reply: Reply) -> Answer:
    if reply.is_cut_off:
        return Answer(source, CUT_OFF)
    text = without_thinking(source, reply.text)
    text = _without_emphasis(text if "```" in source else _FENCE.sub("\n", text), lambda mark, *_: mark not in source)
    if reply.finish in ("refusal", "content_filter") or not text:
        return Answer(source, REFUSED)
    if (sentence := _sentence_in(source, text)) is None:
        return Answer(source, REFUSED if _REFUSAL.search(text) else UNRELATED)
    # A mark that the source has too goes only where that brings the sentence nearer to it.
    return Answer(_without_emphasis(sentence, lambda _, old, new: _distance(source, new) < _distance(source, old)))


def without_thinking(source: str, text: str) -> str:
    return (text if "</think>" in source else _THINKING.sub("", text)).strip()


def _without_emphasis(text: str, is_added: Callable[[str, str, str], bool]) -> str:
    """`is_added` gets a mark, and the text with it and without."""
    for emphasis in _EMPHASES:
        for found in reversed(list(emphasis.finditer(text))):
            plain = text[: found.start()] + found["words"] + text[found.end() :]
            text = plain if is_added(found["mark"], text, plain) else text
    return text.strip()


def _sentence_in(source: str, text: str) -> str | None:
    """The stretch that is nearest to the source. If that merely quotes the source, another may correct it."""
    near = []
    for start, end in set(_stretches(source, text)):
        distance = _distance(source, text[start:end])
        is_alone = not any(map(str.isalnum, text[:start] + text[end:]))
        if distance <= max(_ALWAYS_ALLOWED * is_alone, _MOST_CHANGED * max(len(source), end - start)):
            near.append((distance, start - end, start, end))
    spans = [(start, end) for *_, start, end in sorted(near)]
    copies: list[_Span] = []
    for start, end in spans:
        if any(start < copy_end and copy_start < end for copy_start, copy_end in copies):
            continue
        if text[start:end].split() == source.split():
            copies.append((start, end))
        elif not (copies and text[start:end] in source):  # a note may quote a part of it
            return text[start:end]
    return text[slice(*copies[0])] if copies else None


def _stretches(source: str, text: str) -> Iterator[_Span]:
    """The whole text, and those parts that stand apart from the rest and are about as long as the source."""

    def between(starts: list[int], ends: list[int]) -> Iterator[_Span]:
        for start in starts:
            shortest, longest = start + len(source) // 2, start + 2 * len(source) + _ALWAYS_ALLOWED
            for end in ends[bisect_left(ends, shortest) : bisect_right(ends, longest)]:
                if stretch := text[start:end].rstrip():
                    yield start, start + len(stretch)

    def ends_of(pattern: str | re.Pattern[str]) -> list[int]:
        return [found.end() for found in re.finditer(pattern, text)]

    yield 0, len(text)
    yield from between(ends_of(_LINE_START) + ends_of(_BEGINNING), ends_of(_END))
    for opening, closing in _QUOTES.items():
        yield from between(ends_of(rf"(?<![A-Za-z0-9]){opening}\s*"), ends_of(rf"(?={closing}(?![A-Za-z0-9]))"))


def _distance(source: str, text: str) -> int:
    return OSA.distance(*(" ".join(side.casefold().split()) for side in (source, text)))
