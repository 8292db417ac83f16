"""Tables of data and word lists. An odd spelling in them may be the very datum, so `check` never changes one."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise

from rapidfuzz.distance import OSA

from ..markup.lines import line_spans
from ..markup.passages import NOWHERE, Passage

Span = tuple[int, int]
_SHORTEST_LIST = 3  # entries in a row; two short lines may be the end of a letter
_LONGEST_SPACED_CELL = 2  # words; with more, ", " is taken for the comma of prose
_LONGEST_PHRASE = 4  # words, in a cell beside a number
_REACH = 2_000  # characters on each side of a cell, within which its row is looked for
_MARKER = re.compile(r"[\s>]*(?:(?:[-*+•]|\(?\w{1,3}[.)])\s+)?")  # an indent, and the bullet or number of an item
_WORD = r"[^\W\d_](?:(?!--?>)[^\s,;:=>→|/\"])*+(?<![.!?…])"
_ENTRY = re.compile(rf"[\W\d_]*+{_WORD}(?:/\w+)?(?:[\W\d]*\d[%)]?|\",?)?")  # with any rank, count or affix flags
_PAIR = re.compile(rf"({_WORD})(?:\s*(--?>|=>?|→)\s*|:?\s+|\s+[-–—]\s+|\s*[,;]\s*)({_WORD})")
_LABELLED = re.compile(rf"{_WORD}\s+(?:[A-Z]{{2,}}|[(\[]{_WORD}(?<=[)\]]))")  # with a tag, or a word in brackets
_SERIES = re.compile(rf"{_WORD}(?:\s*[,;]\s*{_WORD}){{{_SHORTEST_LIST - 1},}}[,;]?")
_QUOTED_CELL = re.compile(r'(?<![^,;|])"(?:[^"]|"")*+"(?![^,;|])')
_NUMBER = re.compile(r"[-+]?\d[\d.,:/-]*(?<![.,:])%?")
_GAP = re.compile(r"(?<=[^\s.!?])  +(?=\S)|(?<=\S)   +(?=\S)")  # some writers put two spaces after a sentence
_SENTENCE_END = re.compile(r"[.!?…:,;][\"'”’»)]?\Z")
_BEFORE_CELL = re.compile(r"(?:[|&]|<t[dh]\b[^<>]*>)[\s*_]*\Z", re.IGNORECASE)
_AFTER_CELL = re.compile(r"[\s*_]*(?:\||&\s)")
_NUMBER_CELL = re.compile(rf"(?:^|[|&>])\s*{_NUMBER.pattern}\s*(?:[|&<\\]|$)")
_ROW_BREAKS = {"html": "<tr", "latex": "\\\\"}
_RULE = re.compile(r"[\s+|:=\u2500-\u257f-]{3,}")


def data_spans(text: str, passages: Sequence[Passage], syntax: str) -> Iterator[Span]:
    """Find the parts of a file that are data. `passages` are its prose, as read under `syntax`."""
    if syntax != "plain":
        yield from _lone_words(text, passages)
        yield from _counted_phrases(text, passages, _ROW_BREAKS.get(syntax, "\n"))
    if syntax in ("html", "latex"):  # their lines and spaces say nothing of the layout
        return
    spans = line_spans(text)
    lines = [text[start:end].rstrip() for start, end in spans]
    if syntax != "plain":  # in markup, a table with bars may have cells of prose, so it goes by its cells
        lines = ["" if "|" in line else line for line in lines]
    for number in {*_list_entries(lines), *_table_rows(lines)}:
        yield spans[number]


def _lone_words(text: str, passages: Sequence[Passage]) -> Iterator[Span]:
    """A word that fills a cell of a marked-up table, or an item in a list of such words."""
    for is_lone, group in groupby(passages, lambda passage: bool(_ENTRY.fullmatch(passage.text.strip()))):
        if not is_lone:
            continue
        run = list(group)
        for start, end in _spans(run):
            if len(run) >= _SHORTEST_LIST or _is_cell(text, start, end):
                yield start, end


def _counted_phrases(text: str, passages: Sequence[Passage], row_break: str) -> Iterator[Span]:
    """A few words that fill a cell of a marked-up table, in a row that has a number for a cell."""
    for start, end in _spans(passage for passage in passages if _is_phrase(passage.text.strip())):
        if _is_cell(text, start, end):
            before = text[max(0, start - _REACH) : start].rpartition(row_break)[2]
            after = text[end : end + _REACH].partition(row_break)[0]
            if _NUMBER_CELL.search(before) or _NUMBER_CELL.search(after):
                yield start, end


def _is_phrase(text: str) -> bool:
    return len(text.split()) <= _LONGEST_PHRASE and not _SENTENCE_END.search(text)


def _spans(passages: Iterable[Passage]) -> Iterator[Span]:
    for passage in passages:
        if places := [place for place in passage.places if place != NOWHERE]:
            yield places[0], places[-1] + 1


def _is_cell(text: str, start: int, end: int) -> bool:
    return bool(_BEFORE_CELL.search(text, max(0, start - 200), start) or _AFTER_CELL.match(text, end))


def _content(line: str) -> str:
    return _MARKER.sub("", line, count=1)


def _list_entries(lines: Sequence[str]) -> Iterator[int]:
    """The numbers of the lines that belong to a word list. Empty lines do not end a list."""
    contents = {number: _content(line) for number, line in enumerate(lines) if line}
    entries = {number for number, content in contents.items() if _is_entry(content)}
    if len(entries) > max(1, len(contents) / 2):  # the file is a list, with a title or comments
        yield from entries
    for is_entry, group in groupby(contents, entries.__contains__):
        run = list(group)
        if is_entry and len(run) >= _SHORTEST_LIST:
            yield from run
    for block in _blocks(lines):
        if _SERIES.fullmatch(" ".join(contents[number] for number in block)):
            yield from block


def _is_entry(content: str) -> bool:
    """One word, alone or with its other spelling or its label. A heading is none."""
    if content.startswith("#"):
        return False
    if _LABELLED.fullmatch(content):
        return True
    if pair := _PAIR.fullmatch(content):
        first, arrow, second = pair.groups()
        return bool(arrow) or OSA.normalized_distance(first.lower(), second.lower()) <= 0.5
    return bool(_ENTRY.fullmatch(content))


def _blocks(lines: Sequence[str]) -> Iterator[list[int]]:
    """The numbers of the lines between empty ones."""
    for has_text, block in groupby(range(len(lines)), lambda number: bool(lines[number])):
        if has_text:
            yield list(block)


def _table_rows(lines: Sequence[str]) -> Iterator[int]:
    """The numbers of the lines that share their layout with others of their block."""
    layouts = [set(_layouts(line)) for line in lines]
    blocks = list(_blocks(lines))
    if all(len(block) == 1 for block in blocks):  # saved with an empty line after each row
        blocks = [[block[0] for block in blocks]]
    for ruled in blocks:
        block = [number for number in ruled if not _RULE.fullmatch(lines[number])]
        neighbours = [pair for pair in pairwise(block) if layouts[pair[0]] & layouts[pair[1]]]
        rows = {number for pair in neighbours for number in pair}
        commonest = max(Counter(layout for number in block for layout in layouts[number]).values(), default=0)
        if commonest > max(1, len(block) / 2):  # a row may lack a cell, or run on over two lines
            inner = [number for number in block if layouts[number] or not _is_sentence(lines[number])]
            rows.update(range(inner[0], inner[-1] + 1))
        yield from rows


def _is_sentence(line: str) -> bool:
    return " " in line and bool(_SENTENCE_END.search(line))


def _layouts(line: str) -> Iterator[tuple[object, ...]]:
    """Each way in which the line could be a row of a table. The rows of one table have a way in common."""
    content = _content(line)
    if "\t" in content or line.partition("\t")[0].isdigit():
        yield ("tabs",)
    unquoted = _QUOTED_CELL.sub("cell", content)
    for delimiter in ",;|│":
        if _is_delimited(unquoted, delimiter):
            yield delimiter, unquoted.count(delimiter)
    for gap in _GAP.finditer(line, len(line) - len(content)):
        yield "a cell starts", gap.end()
        yield "a cell ends", gap.end() + len(line[gap.end() :].partition("  ")[0])
    fields = content.split()
    if len(fields) > 1 and not _SENTENCE_END.search(content) and not content.startswith("#"):
        for column in (0, -1):
            if _NUMBER.fullmatch(fields[column]):
                yield "numbers", column, max(len(fields), _LONGEST_PHRASE + 1)  # short phrases may differ in length


def _is_delimited(content: str, delimiter: str) -> bool:
    """Prose has a space after each comma and semicolon, but for those inside numbers."""
    if delimiter not in content:
        return False
    if delimiter in "|│" or re.search(rf"\D{delimiter}[^\s\"'”’»)*_\[]|\d{delimiter}[^\W\d]", content):
        return True
    cells = content.split(delimiter)
    has_number = any(_NUMBER.fullmatch(cell.strip()) for cell in cells)
    longest = _LONGEST_PHRASE if has_number else _LONGEST_SPACED_CELL
    return all(0 < len(cell.split()) <= longest for cell in cells) and not _SENTENCE_END.search(content)
