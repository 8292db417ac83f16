"""A table of strings as terminal text, Markdown, LaTeX or CSV. Users' text stays text in each."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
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
    best: Collection[tuple[int, int]] = ()  # by row and column
    marks: Mapping[tuple[int, int], str] = {}  # signs that follow a figure

    def groups(self) -> list[tuple[str, list[int]]]:
        """Each run of columns under one group's name."""
        runs = groupby(range(len(self.headers)), key=lambda column: self.headers[column][0])
        return [(group, list(columns)) for group, columns in runs]

    def styled(self, plain: Callable[[str], str], best: str, mark: str = "{}") -> list[list[str]]:
        """The rows in one format. `best` and `mark` are templates for text that `plain` has escaped."""

        def cell(text: str, place: tuple[int, int]) -> str:
            text = best.format(plain(text)) if place in self.best else plain(text)
            return text + mark.format(plain(self.marks[place])) if place in self.marks else text

        return [[cell(text, (at, column)) for column, text in enumerate(row)] for at, row in enumerate(self.rows)]


def listed(parts: Iterable[str], conjunction: str = "and") -> str:
    *others, last = parts
    return f"{', '.join(others)} {conjunction} {last}" if others else last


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
    table = table._replace(rows=table.styled(str, "[{}]"))
    widths = column_widths(table)
    rows = [text_row(row, widths, table.labels) for row in table.rows]
    return "\n".join([printable(table.title), text_header(table, widths), *rows, *map(printable, table.notes)])


def markdown_text(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&~$])", r"\\\1", printable(text))


def as_markdown(table: Table, heading: str = "##") -> str:
    parts = [f"{heading} {markdown_text(table.title)}", markdown_rows(table), *map(markdown_text, table.notes)]
    return "\n\n".join(parts)


def markdown_rows(table: Table) -> str:
    names = [markdown_text(f"{group} {name}") for group, name in table.headers]
    lines = [f"| {' | '.join(row)} |" for row in [names, *table.styled(markdown_text, "**{}**")]]
    lines.insert(1, "|" + "---|" * table.labels + "--:|" * (len(table.headers) - table.labels))
    return "\n".join(lines)


_LATEX = str.maketrans(
    {char: f"\\{char}" for char in "&%$#_{}"}
    | {char: f"{{{char}}}" for char in "[]*"}  # after \\ these would be read as its arguments
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "±": r"$\pm$", "†": r"$^\dagger$"}
)


def _latex_text(text: str) -> str:
    return re.sub(r"(?<=-)(?=-)|(?<=[!?])(?=`)", "{}", printable(text).translate(_LATEX))  # and no ligatures


def as_latex(table: Table) -> str:
    """It needs no package."""
    return _latex(table, [r"\hline"] * 3, underline="")


def as_booktabs(table: Table, label: str | None = None) -> str:
    rules = [r"\toprule", r"\midrule", r"\bottomrule"]
    return "% Needs \\usepackage{booktabs}\n" + _latex(table, rules, r"\cmidrule(lr){{{}-{}}}", label)


def _latex(table: Table, rules: Sequence[str], underline: str, label: str | None = None) -> str:
    """`underline` is the template of the rule under a group's name."""

    def line(cells: Iterable[str]) -> str:
        return " & ".join(cells) + r" \\"

    head = [line(_latex_text(name) for _, name in table.headers)]
    if named := [members for group, members in table.groups() if group]:
        groups = line(rf"\multicolumn{{{len(m)}}}{{c}}{{{_latex_text(group)}}}" for group, m in table.groups())
        head.insert(0, groups + "".join(underline.format(members[0] + 1, members[-1] + 1) for members in named))
    title = table.title if table.title.endswith((".", "?", "!")) or not table.title else f"{table.title}."
    caption = rf"\caption{{{_latex_text(' '.join([title, *table.notes]))}}}" + (rf"\label{{{label}}}" if label else "")
    columns = "l" * table.labels + "r" * (len(table.headers) - table.labels)
    rows = map(line, table.styled(_latex_text, r"\textbf{{{}}}", r"\rlap{{{}}}"))
    body = [rf"\begin{{tabular}}{{{columns}}}", rules[0], *head, rules[1], *rows, rules[2], r"\end{tabular}"]
    return "\n".join([r"\begin{table}", r"\centering\small", caption, r"\smallskip", *body, r"\end{table}"])


def as_csv(rows: Sequence[Sequence[object]]) -> str:
    def inert(cell: object) -> object:
        """A spreadsheet would run text that opens like a formula."""
        return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(tuple("=+-@\t\r\n")) else cell

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([map(inert, row) for row in rows])
    return text.getvalue()
