"""Plain text, in which only backquotes mark code."""

import re

from .passages import Passage, PassageWriter

# A paragraph may be wrapped; it ends at an empty line, or before a line that opens an item or a heading.
_PARAGRAPH_END = r"(?:\r\n?+|\n)(?:[ \t]*(?:\r\n?+|\n)|(?=[ \t]*(?:[-*+#>|]|\d+[.)])\s))"
_FENCED = r"^[ \t]*(?P<fence>```|~~~)[^`~\n]*\n.*?^[ \t]*(?P=fence)"
_BREAK = re.compile(f"{_FENCED}|{_PARAGRAPH_END}", re.MULTILINE | re.DOTALL)
_CODE = re.compile(r"(?<!`)(`{1,2})(?!`)(?:(?!'')[^`\n])+\1(?!`)")  # but ``this'' is a quotation


def passages(source: str) -> list[Passage]:
    writer, done = PassageWriter(source), 0
    for start, end in [*(match.span() for match in _BREAK.finditer(source)), (len(source), len(source))]:
        writer.prose_around(_CODE, done, start)
        writer.end_passage()
        done = end
    return writer.finished()
