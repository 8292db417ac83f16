"""Models by sets: one figure in each place, with the best of each column and its ties marked."""

from collections.abc import Sequence
from typing import NamedTuple

from .layout import Table


class Column(NamedTuple):
    group: str
    name: str
    link: str = ""


class Figure(NamedTuple):
    text: str = ""
    mark: str = ""  # that of `Standings.mark`
    signs: str = ""  # which the notes explain
    link: str = ""


class Matrix(NamedTuple):
    title: str
    columns: list[Column]
    rows: dict[str, list[Figure]]  # by the model's name
    notes: Sequence[str] = ()

    def as_table(self) -> Table:
        """In plain text the best and its ties have the same mark."""
        headers = [("", "model"), *((column.group, column.name) for column in self.columns)]
        rows = [[name, *("*" * bool(f.mark) + f.text + f.signs for f in row)] for name, row in self.rows.items()]
        return Table(self.title, headers, rows, notes=self.notes)
