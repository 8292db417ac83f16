"""A sentence on each line, in plain text or as the one column of a spreadsheet."""

import logging
import re
from collections.abc import Sequence

from ..exceptions import InputError
from .input_files import InputFile
from .tables import TABLE_FORMATS, Row, column_names, quoted_rows, rows_without_header

log = logging.getLogger(__name__)
_QUOTED_FIELD = re.compile(r'"(?:[^"]++|"")*+"')
_DELIMITERS = {"csv": "\t;,"}  # any other file has tabs, if anything


def lone_column(file: InputFile, name: str, sources: Sequence[str] = ()) -> list[tuple[int, str]] | None:
    """Each sentence with its line, without a first line that is the column's `name`. None if there are more columns."""
    rows = _rows_of_several_fields(file, sources)
    if rows is None:
        cells = _unquoted(file, sources)
    else:
        filled = {at for _, row in rows for at, cell in enumerate(row) if cell.strip()}
        if len(filled) > 1:
            return None
        cells = [(line, "".join(row)) for line, row in rows]
    first = next((at for at, (_, text) in enumerate(cells) if text.strip()), 0)
    opening = column_names([text for _, text in cells[first : first + 1]])
    return cells[first + 1 :] if opening == [name] != column_names(sources[first : first + 1]) else cells


def _rows_of_several_fields(file: InputFile, sources: Sequence[str]) -> list[Row] | None:
    """None unless a delimiter cuts every line alike, and is not part of the sentences."""
    if file.format == "xlsx":
        return rows_without_header(file)
    if file.format not in TABLE_FORMATS and not sources:
        return None
    for delimiter in _DELIMITERS.get(file.format, "\t"):
        is_everywhere = all(delimiter in line for line in file.lines if line.strip())
        if is_everywhere and not (sources and all(delimiter in source for source in sources if source.strip())):
            try:
                rows = quoted_rows(file.lines, 0, delimiter, file.path)
            except InputError:
                rows = [(at, line.split(delimiter)) for at, line in enumerate(file.lines, 1) if line.strip()]
            if len(widths := {len(row) for _, row in rows}) == 1 and widths != {1}:
                return rows
    return None


def _unquoted(file: InputFile, sources: Sequence[str]) -> list[tuple[int, str]]:
    """Quotes belong to the sentences, unless every one is where a spreadsheet would have put it."""
    cells: list[tuple[int, str]] = []
    lines = enumerate(file.lines, 1)
    for number, text in lines:
        while text.startswith('"') and text.count('"') % 2 and (more := next(lines, None)):  # a break inside a cell
            text += f"\n{more[1]}"
        if '"' in text and not _QUOTED_FIELD.fullmatch(text):
            return list(enumerate(file.lines, 1))
        cells.append((number, text))
    is_by_line = len(cells) == len(file.lines)
    if file.format != "csv" and not _are_a_spreadsheets([text for _, text in cells], sources, is_by_line):
        return list(enumerate(file.lines, 1))
    if file.format != "csv":
        first = next(number for number, text in cells if '"' in text)
        log.warning("%s:%d: the quotes around such lines are taken for a spreadsheet's, and dropped", file.path, first)
    return [(number, text[1:-1].replace('""', '"') if '"' in text else text) for number, text in cells]


def _are_a_spreadsheets(texts: list[str], sources: Sequence[str], is_by_line: bool) -> bool:
    """It doubles the quotes inside a field, and encloses either all fields or those with its delimiter."""
    quoted = [at for at, text in enumerate(texts) if '"' in text]
    if any('""' in texts[at][1:-1] for at in quoted):
        return True
    if not is_by_line or len(quoted) < (1 if sources else 2):
        return False
    if any(sources[at].startswith('"') for at in quoted if at < len(sources)):
        return False
    return any(quoted == [at for at, text in enumerate(texts) if text and mark in text] for mark in ("", ",", ";"))
