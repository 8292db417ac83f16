"""The text of an HTML page, by the standard library's parser."""

import re
from html import unescape
from html.parser import HTMLParser
from itertools import accumulate

from .passages import OPAQUE, TEMPLATE_TAG, Passage, PassageWriter

CODE_TAGS = {"code", "kbd", "samp", "tt", "var", "math"}
_HIDDEN_TAGS = {"script", "style", "pre", "textarea", "svg", "template", "xmp", "listing"}
INLINE_TAGS = {"a", "abbr", "b", "bdi", "bdo", "cite", "del", "dfn", "em", "font", "i", "ins", "mark", "q", "s"}
INLINE_TAGS |= {"small", "span", "strong", "time", "u", "wbr"}
_OPAQUE_TAGS = CODE_TAGS | {"sub", "sup"}
VOID_TAGS = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}
_OPTING_OUT = {("spellcheck", "false"), ("translate", "no")}
_MATHJAX = r"\\\(.{0,2000}?\\\)|\\\[.{0,2000}?\\\]|\$\$.{0,2000}?\$\$"
_NOT_PROSE = re.compile(f"{TEMPLATE_TAG.pattern}|{_MATHJAX}", re.DOTALL)


class Reader(HTMLParser):
    def __init__(self, source: str, start: int, end: int, writer: PassageWriter) -> None:
        super().__init__(convert_charrefs=False)
        self._source, self._writer = source, writer
        self._line_starts = list(accumulate((len(line) + 1 for line in source[start:end].split("\n")), initial=start))
        self._skipped: list[str] = []  # an element that is not prose, once more for each of its kind inside it

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self._skipped:
            self._skipped += [tag] * (tag == self._skipped[0])
            return
        is_skipped = self._is_skipped(tag, attrs)
        if tag == "br":
            self._writer.stand_in("\n")
        elif tag == "img":
            self._writer.stand_in(f" {OPAQUE} ")
        elif tag in _OPAQUE_TAGS or (is_skipped and tag in INLINE_TAGS):
            self._writer.stand_in()
        elif tag not in INLINE_TAGS:
            self._writer.end_passage()
        if is_skipped and tag not in VOID_TAGS:
            self._skipped.append(tag)

    def _is_skipped(self, tag: str, attrs: list[tuple[str, str | None]]) -> bool:
        return tag in _OPAQUE_TAGS | _HIDDEN_TAGS or not _OPTING_OUT.isdisjoint(attrs)

    def handle_endtag(self, tag: str) -> None:
        if self._skipped:
            if tag == self._skipped[0]:
                self._skipped.pop()
        elif tag not in INLINE_TAGS | VOID_TAGS:
            self._writer.end_passage()

    def handle_data(self, data: str) -> None:
        line, column = self.getpos()
        start = self._line_starts[line - 1] + column
        if self._skipped:
            return
        if self._source.startswith(data, start) and not data.startswith("<"):
            self._writer.prose_around(_NOT_PROSE, start, start + len(data))
        else:  # a tag that is cut off
            self._writer.stand_in()

    def handle_entityref(self, name: str) -> None:
        if not self._skipped:
            self._writer.stand_in(unescape(f"&{name};").removesuffix(";") or ";")

    def handle_charref(self, name: str) -> None:
        self.handle_entityref(f"#{name[:10]}")

    def handle_pi(self, data: str) -> None:
        if not self._skipped:
            self._writer.stand_in()


def read_into(writer: PassageWriter, source: str, start: int, end: int, kind: type[Reader] = Reader) -> None:
    reader = kind(source, start, end, writer)
    reader.feed(source[start:end])
    reader.close()
    writer.end_passage()


def passages(source: str, kind: type[Reader] = Reader) -> list[Passage]:
    writer = PassageWriter(source)
    read_into(writer, source, 0, len(source), kind)
    return writer.finished()
