"""Tables as people save them: any delimiter, quoted or not, under a title, or in a workbook."""

import csv
import logging
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ..exceptions import InputError, first_line
from ..validation import existing_path
from .files import format_of
from .input_files import InputFile
from .tidying import LONGEST_LINE, tidy

log = logging.getLogger(__name__)
TABLE_FORMATS = ("tsv", "csv", "xlsx")
_DELIMITERS = "\t;,"
_TITLE_LINES = 20

Row = tuple[int, list[str]]  # with the number of the line that it starts on
HeaderTest = Callable[[list[str]], bool]


class Sheet(NamedTuple):
    """`header` is in lower case, or None if no line passed for one. No row is empty."""

    header: list[str] | None
    rows: list[Row]

    def cells(self, columns: Sequence[int], path: Path) -> list[Row]:
        width = len(self.header or columns)
        for number, row in self.rows:
            if len(row) <= max(columns) or "".join(row[width:]).strip():
                raise InputError(f"{path}:{number}: expected {width} fields, found {len(row)}")
        return [(number, [row[column] for column in columns]) for number, row in self.rows]


def column_names(cells: Sequence[str]) -> list[str]:
    return [" ".join(tidy(cell).lower().replace("_", " ").replace("-", " ").split()) for cell in cells]


def read_table(path: Path, encoding: str | None, is_header: HeaderTest) -> Sheet:
    file = InputFile(path, encoding)
    return headed_table(file, is_header) or Sheet(None, rows_without_header(file))


def headed_table(file: InputFile, is_header: HeaderTest, may_be_prose: bool = False) -> Sheet | None:
    """With `may_be_prose`, a sentence that has a column's name between its commas does not pass for the header."""
    if file.format == "xlsx":
        return _headed_sheet(file.path, is_header)
    for start, line in enumerate(file.lines[:_TITLE_LINES]):
        splits = [(_loosely_split(line, delimiter), delimiter) for delimiter in _DELIMITERS]
        found = [(len(cells), delimiter) for cells, delimiter in splits if is_header(column_names(cells))]
        if found := [split for split in found if not may_be_prose or _heads_columns(file, start, *split)]:
            _note_title(file.path, [line.strip(_DELIMITERS) for line in file.lines[:start]])
            (_, header), *rows = _rows(file.lines, start, max(found, key=lambda item: item[0])[1], file.path)
            return Sheet(column_names(header), rows)
    return None


def _heads_columns(file: InputFile, start: int, width: int, delimiter: str) -> bool:
    if width == 1:
        return file.format in TABLE_FORMATS and not any(map(_is_sentence, file.lines[:start]))
    if delimiter == "\t":
        return True
    line, below = file.lines[start], [line for line in file.lines[start + 1 : start + 100] if line.strip()]
    is_one_field = line.startswith('"') and line.count('"') == 2 and line.endswith('"')
    is_prose = file.format not in TABLE_FORMATS and (start > 0 or f"{delimiter} " in line)
    if is_one_field or is_prose or _is_sentence(line):
        return False
    return 2 * sum(line.count(delimiter) >= width - 1 for line in below) >= len(below)


def _is_sentence(line: str) -> bool:
    return line.rstrip('" ').endswith((".", "!", "?"))


def _loosely_split(line: str, delimiter: str) -> list[str]:
    return [cell.strip(' "') for cell in line[:2000].split(delimiter)]


def _note_title(path: Path, above: Sequence[str]) -> None:
    if "".join(above).strip():
        log.warning("%s: line %d is the header; what is above it is taken for a title", path, len(above) + 1)


def rows_without_header(file: InputFile) -> list[Row]:
    """The delimiter is the one that gives the most rows of two fields."""
    if file.format == "xlsx":
        sheets = _sheets(file.path)
        return _chosen_sheet(file.path, sheets, next(iter(sheets))) if sheets else []
    readings, problem = [], None
    for delimiter in _DELIMITERS:
        try:
            readings.append(_rows(file.lines, 0, delimiter, file.path))
        except InputError as error:
            problem = problem or error
    best = max(readings, key=lambda rows: sum(len(row) == 2 for _, row in rows), default=[])
    if problem and not any(len(row) > 1 for _, row in best):
        raise problem
    return best


def _rows(lines: list[str], start: int, delimiter: str, path: Path) -> list[Row]:
    """Quotes may enclose fields, or be part of the sentences: the file must show which."""
    raw = _filled([(number, line.split(delimiter)) for number, line in enumerate(lines[start:], start + 1)])
    if not any(cell.lstrip(" ").startswith('"') for _, row in raw for cell in row):
        return raw
    is_even = len({len(row) for _, row in raw}) == 1
    try:
        quoted = quoted_rows(lines, start, delimiter, path)
    except InputError:
        if is_even or delimiter == "\t":
            return raw
        raise
    # A quotation that opens in one row and closes in a later one would swallow the rows between.
    swallows = any("\n" in cell and delimiter in cell for _, row in quoted for cell in row)
    if swallows and (is_even or delimiter == "\t"):
        return raw
    if not is_even or (len(raw[0][1]) == 1 and format_of(path) == "csv"):
        return quoted
    return quoted if _quotes_enclose(raw, delimiter, path) else raw


def _quotes_enclose(raw: list[Row], delimiter: str, path: Path) -> bool:
    """A program quotes every field, or those that need it. A person's quotation follows no such rule."""
    marked = [(number, cell.strip(" ")) for number, row in raw for cell in row if '"' in cell]
    if not all(cell.startswith('"') and cell.endswith('"') for _, cell in marked):
        return False
    later = [cell for _, row in raw[len(raw) // 2 :] for cell in row]  # a header may be bare
    is_everywhere = all('"' in cell or not any(map(str.isalpha, cell)) for cell in later)
    if delimiter != "\t" or is_everywhere:
        return True
    is_needed = all(any(mark in cell[1:-1] for mark in '",;') for _, cell in marked)
    if is_needed and not any('""' in cell for _, cell in marked):
        log.warning(
            "%s:%d: the quotes around this field are taken for a spreadsheet's, and dropped", path, marked[0][0]
        )
    return is_needed


def quoted_rows(lines: list[str], start: int, delimiter: str, path: Path) -> list[Row]:
    csv.field_size_limit(max(csv.field_size_limit(), LONGEST_LINE))
    with_ends = (f"{line}\n" for line in lines[start:])
    reader = csv.reader(with_ends, delimiter=delimiter, strict=True, skipinitialspace=delimiter != "\t")
    rows, number = [], start + 1
    try:
        for row in reader:
            rows.append((number, row))
            number = start + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}:{number}: a quoted field is not closed properly ({error})") from error
    return _filled(rows)


def _filled(rows: list[Row]) -> list[Row]:
    return [(number, row) for number, row in rows if tidy("".join(row)).strip()]


def _sheets(path: Path) -> dict[str, list[Row]]:
    """Those of a workbook that are not empty."""
    import openpyxl

    try:
        with existing_path(path).open("rb") as file, warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(file, data_only=True)
    except InputError:
        raise
    except Exception as error:  # zip, XML and openpyxl each raise their own types
        raise InputError(f"{path}: not an xlsx workbook ({first_line(error)})") from error
    sheets = {
        sheet.title: _filled([(number, list(map(_cell_text, row))) for number, row in enumerate(sheet.values, 1)])
        for sheet in book.worksheets
    }
    return {name: rows for name, rows in sheets.items() if rows}


def _headed_sheet(path: Path, is_header: HeaderTest) -> Sheet | None:
    sheets = _sheets(path)
    for name, rows in sheets.items():
        for at, (number, row) in enumerate(rows[:_TITLE_LINES]):
            if is_header(column_names(row)):
                _note_title(path, ["title" if at else ""] * (number - 1))
                return Sheet(column_names(row), _chosen_sheet(path, sheets, name)[at + 1 :])
    return None


def _chosen_sheet(path: Path, sheets: dict[str, list[Row]], name: str) -> list[Row]:
    if len(sheets) > 1:
        log.warning("%s: only the sheet '%s' is read", path, name)
    return sheets[name]


def _cell_text(value: object) -> str:
    return "" if value is None else str(value)
