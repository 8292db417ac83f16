"""Quotations marked [sic], whose errors are there on purpose."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence

Span = tuple[int, int]
_REACH = 5_000  # characters on each side of a mark, within which its quotation is looked for
_STYLE = r"(?:[*_{}\\\s]|</?\w+>|(?<=\\)(?:emph|textit|it)\b){0,12}"
_SIC = r"(?:sic|так в (?:оригинале|тексте|источнике)|так(?=!)|كذا|원문 그대로)"
_MARK = re.compile(rf"[\[(]{_STYLE}{_SIC}(?:[!.?]*{_STYLE}[\])]|[,;:]| passim)|\\sic\b|\bsic!|([*_])sic\1", re.I)
_PARAGRAPH_BREAK = re.compile(r"\n\s*\n|\r\r")
_OPENS = r"(?<![^\s(\[{>*_~:—–-])"  # what may stand before a quotation mark that opens
_OPENING_AND_CLOSING = [
    (rf'{_OPENS}"(?=\S)', r'"(?!\w)'),
    (rf"{_OPENS}['`](?=[^\s`])", r"(?<=\S)'(?!\w)"),
    ("‘", r"’(?!\w)"),
    (f"{_OPENS}“", "”"),
    ("„", "[“”]"),
    (f"{_OPENS}«", "»"),
    (rf"{_OPENS}»(?=\S)", "«"),
    ("``", "''"),
    (f"{_OPENS}&(?:quot|ldquo|laquo);", "&(?:quot|rdquo|raquo);"),
    (r"<q\b", "</q>"),
    (r"\\enquote\{", r"\}"),
]
_BLOCK_ENDS = [
    (r"<blockquote\b", "</blockquote>"),
    (r"\\begin\{(?:quote|quotation|displayquote|verse)\}", r"\\end\{(?:quote|quotation|displayquote|verse)\}"),
]


def _between(opening: str, closing: str) -> re.Pattern[str]:
    """A second opening ends the search, which keeps it quick where quotations are never closed."""
    return re.compile(f"{opening}(?:(?!{opening}).)*?{closing}", re.DOTALL)


_QUOTATIONS = [_between(*ends) for ends in _OPENING_AND_CLOSING]
_BLOCK_QUOTATIONS = [re.compile(r"(?:^[ \t]*>.*\n?)+", re.MULTILINE), *(_between(*ends) for ends in _BLOCK_ENDS)]
_BEFORE_MARK = re.compile(r"(?:[\s.,;:!?*_~\\]|</?\w+>|&nbsp;)*")
_SENTENCE_BREAK = re.compile(r"[.!?]\s+\w")


def sic_spans(text: str, doubted: Sequence[Span]) -> Iterator[Span]:
    """Find what each [sic] stands for.

    That is the quotation that holds the mark or ends before it. Where there is none, it is the last of the `doubted`
    words, which are in the order of the text, before the mark in its sentence.
    """
    for mark in _MARK.finditer(text):
        at = mark.start()
        first, last = max(0, at - _REACH), at + _REACH
        breaks = [match.start() for match in _PARAGRAPH_BREAK.finditer(text, first, last)]
        place = bisect_right(breaks, at)
        start, end = [first, *breaks, last][place : place + 2]
        quotations = [match for pattern in _QUOTATIONS for match in pattern.finditer(text, start, end)]
        quotations += [match for pattern in _BLOCK_QUOTATIONS for match in pattern.finditer(text, first, last)]
        marked = [quotation.span() for quotation in quotations if _is_marked(quotation, at)]
        yield from marked
        if not marked and (before := bisect_right(doubted, (at, at))):
            word = doubted[before - 1]
            if word[0] >= start and not _SENTENCE_BREAK.search(text, word[1], at):
                yield word


def _is_marked(quotation: re.Match[str], at: int) -> bool:
    start, end = quotation.span()
    return start <= at < end or (end <= at and bool(_BEFORE_MARK.fullmatch(quotation.string, end, at)))
