"""The inline markup of a paragraph, as a role for each of its characters."""

import re
from enum import Enum

from .passages import NOWHERE, TEMPLATE_TAG, PassageWriter

# A run of stars, underscores or tildes that opens or closes a word.
_EMPHASIS = re.compile(r"(?<![\w*~])[*_~]{1,3}(?=[^\s*_~])|(?<=[^\s*_~])[*_~]{1,3}(?![\w*~])")
_DUNDER = re.compile(r"\b__\w+__\b")


class Role(Enum):
    PROSE = "prose"
    SILENT = "silent"  # markup that the reader does not see
    OPAQUE = "opaque"


class InlineRoles:
    def __init__(self, content: str) -> None:
        self.content, self._roles = content, [Role.PROSE] * len(content)
        for pattern, role in ((_EMPHASIS, Role.SILENT), (_DUNDER, Role.OPAQUE), (TEMPLATE_TAG, Role.OPAQUE)):
            self.mark_matches(pattern, role)

    def mark(self, start: int, end: int, role: Role) -> None:
        self._roles[start:end] = [role] * (end - start)

    def mark_matches(self, pattern: re.Pattern[str], role: Role) -> None:
        for match in pattern.finditer(self.content):
            self.mark(*match.span(), role)

    def write(self, writer: PassageWriter, places: list[int]) -> None:
        """As one passage. `places` are those of the content's characters in the file."""
        previous = None
        for character, role, place in zip(self.content, self._roles, places, strict=True):
            if role is Role.OPAQUE and previous is not Role.OPAQUE:
                writer.stand_in()
            elif role is Role.PROSE and place == NOWHERE:
                writer.stand_in(character)
            elif role is Role.PROSE:
                writer.prose(place, place + 1)
            previous = role
        writer.end_passage()
