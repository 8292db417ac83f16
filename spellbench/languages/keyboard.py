"""Which letters lie next to each other."""

from collections.abc import Sequence


class Keyboard:
    """Rows from the top, each shifted right of the one above. A key lists the letters that it types."""

    def __init__(self, rows: Sequence[str]) -> None:
        self._keys = {
            letter: (row, column)
            for row, line in enumerate(rows)
            for column, key in enumerate(line.split())
            for letter in key
        }

    def around(self, letter: str) -> str:
        return "".join(other for other in self._keys if self.adjacent(letter, other))

    def adjacent(self, first: str, second: str) -> bool:
        if first == second or first not in self._keys or second not in self._keys:
            return False
        upper, lower = sorted((self._keys[first], self._keys[second]))
        return (lower[0] - upper[0], lower[1] - upper[1]) in {(0, 0), (0, 1), (1, 0), (1, -1)}
