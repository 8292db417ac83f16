"""A table of strings as terminal text, Markdown, LaTeX or CSV. Users' text stays text in each."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

from ..text.display import display_width, printable


class Table(NamedTuple):
    """A header is `(group, name)`. The first `labels` columns hold text, the others figures."""

    title: str
    headers: list[tuple[str, str]]
    rows: list[list[str]]
    labels: int = 1
    notes: Sequence[str] = ()

    def groups(self) -> list[tuple[str, list[int]]]:
        """Each run of columns under one group's name."""
        runs = groupby(range(len(self.headers)), key=lambda column: self.headers[column][0])
        return [(group, list(columns)) for group, columns in runs]


def column_widths(table: Table) -> list[int]:
    columns = zip([name for _, name in table.headers], *table.rows, strict=True)
    widths = [max(5, *(display_width(printable(cell)) for cell in column)) for column in columns]
    for group, members in table.groups():
        widths[members[0]] += max(0, display_width(group) - _span(widths, members))
    return widths


def _span(widths: Sequence[int], columns: Sequence[int]) -> int:
    return sum(widths[column] + 2 for column in columns) - 2


def _padded(text: str, width: int, align: Callable[[str, int], str]) -> str:
    """`str.ljust` and its kin count characters, and a terminal counts columns."""
    text = printable(text)
    return align(text, width + len(text) - display_width(text))


def text_row(cells: Sequence[str], widths: Sequence[int], labels: int) -> str:
    return "  ".join(
        _padded(cell, width, str.ljust if column < labels else str.rjust)
        for column, (cell, width) in enumerate(zip(cells, widths, strict=True))
    ).rstrip()


def text_header(table: Table, widths: Sequence[int]) -> str:
    groups = "  ".join(_padded(group, _span(widths, members), str.center) for group, members in table.groups())
    names = text_row([name for _, name in table.headers], widths, table.labels)
    return "\n".join([groups.rstrip(), names, "-" * (sum(widths) + 2 * len(widths) - 2)])


def as_text(table: Table) -> str:
    widths = column_widths(table)
    rows = [text_row(row, widths, table.labels) for row in table.rows]
    return "\n".join([printable(table.title), text_header(table, widths), *rows, *map(printable, table.notes)])


def markdown_text(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&~$])", r"\\\1", printable(text))


def as_markdown(table: Table, heading: str = "##") -> str:
    rows = [[f"{group} {name}".strip() for group, name in table.headers], *table.rows]
    lines = [f"| {' | '.join(map(markdown_text, row))} |" for row in rows]
    lines.insert(1, "|" + "---|" * table.labels + "--:|" * (len(table.headers) - table.labels))
    return "\n\n".join([f"{heading} {markdown_text(table.title)}", "\n".join(lines), *map(markdown_text, table.notes)])


_LATEX = str.maketrans(
    {char: f"\\{char}" for char in "&%$#_{}"}
    | {char: f"{{{char}}}" for char in "[]*"}  # after \\ these would be read as its arguments
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "±": r"$\pm$"}
)


def as_latex(table: Table) -> str:
    """It needs no package."""

    def line(cells: Sequence[str]) -> str:
        return " & ".join(printable(cell).translate(_LATEX) for cell in cells) + r" \\"

    groups = " & ".join(
        rf"\multicolumn{{{len(members)}}}{{c}}{{{group.translate(_LATEX)}}}" for group, members in table.groups()
    )
    columns = "l" * table.labels + "r" * (len(table.headers) - table.labels)
    caption = printable(". ".join([table.title, " ".join(table.notes)])).translate(_LATEX)
    head = [r"\begin{table}", r"\centering\small", rf"\caption{{{caption}}}", rf"\begin{{tabular}}{{{columns}}}"]
    body = [r"\hline", rf"{groups} \\", line([name for _, name in table.headers]), r"\hline", *map(line, table.rows)]
    return "\n".join([*head, *body, r"\hline", r"\end{tabular}", r"\end{table}"])


def as_csv(rows: Sequence[Sequence[object]]) -> str:
    def inert(cell: object) -> object:
        """A spreadsheet would run text that opens like a formula."""
        return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(tuple("=+-@\t\r\n")) else cell

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([map(inert, row) for row in rows])
    return text.getvalue()
