"""HTML with omitted end tags, templates and elements that are not standard."""

import re

from . import html
from .masks import Mask
from .passages import PassageWriter, Reading
from .templates import template_spans

OPTING_OUT = r"""\b(?:translate=["']?no|spellcheck=["']?false|class=["']?[^"'<>]*\bnotranslate)\b"""
TEX_MATH = r"\\\(.{0,2000}?\\\)|\\begin\{(?P<environment>[a-z]+\*?)\}.{0,5000}?\\end\{(?P=environment)\}"
TEX_MATH += r"|\\\[(?:(?!\n\s*\n).){0,2000}?\\\]"
_NOT_PROSE = re.compile(rf"{TEX_MATH}|\$(?=[^\s\d])[^$<>\n]{{1,200}}(?<=\S)\$(?!\w)", re.DOTALL)
_OPTING_OUT = re.compile(OPTING_OUT, re.IGNORECASE)
# At these Python's parser fails, or gives the rest of the page as text.
_MALFORMED = re.compile(r"<!\[(?!CDATA\[)|&#(?![0-9]+[^0-9a-fA-F]|[xX][0-9a-fA-F]+[^0-9a-fA-F])")
_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}
_BLOCKS = _HEADINGS | {"address", "article", "aside", "blockquote", "center", "dd", "details", "dialog", "div", "dl"}
_BLOCKS |= {"dt", "fieldset", "figcaption", "figure", "footer", "form", "header", "hgroup", "hr", "li", "main", "menu"}
_BLOCKS |= {"nav", "ol", "p", "pre", "search", "section", "summary", "table", "ul"}
_ROW_GROUPS, _CELLS = {"thead", "tbody", "tfoot", "caption", "colgroup"}, {"td", "th"}
_KNOWN = _BLOCKS | _ROW_GROUPS | _CELLS | html.INLINE_TAGS | html.VOID_TAGS
_KNOWN |= {"html", "head", "title", "body", "tr", "acronym", "big", "button", "label", "legend", "noscript", "strike"}
# For a start tag: the open elements that it ends, and those beyond which it does not look.
_IMPLIED_ENDS = {
    "li": ({"li"}, {"ul", "ol", "menu"}),
    "body": ({"head"}, set()),
    "tr": ({"tr", "caption", "colgroup"} | _CELLS, {"table"}),
    **dict.fromkeys(("dt", "dd"), ({"dt", "dd"}, {"dl"})),
    **dict.fromkeys(_CELLS, (_CELLS, {"table"})),
    **dict.fromkeys(_ROW_GROUPS, (_ROW_GROUPS | _CELLS | {"tr"}, {"table"})),
}
_HOLDING_PARAGRAPHS = {"table", "button", "object", "template", "svg"}
_DEEPEST = 500  # of the open elements, only so many are searched


class TreeReader(html.Reader):
    """Keeps the open elements, so that one which is not prose ends where a browser would end it."""

    def __init__(self, source: str, start: int, end: int, writer: PassageWriter) -> None:
        super().__init__(source, start, end, writer)
        self._open: list[str] = []
        self._skipped_depth = 0

    def feed(self, data: str) -> None:
        super().feed(_MALFORMED.sub(lambda match: f"{match[0][:-1]} ", data))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _BLOCKS:
            self._close({"p"}, _HOLDING_PARAGRAPHS)
        if tag in _IMPLIED_ENDS:
            while self._close(*_IMPLIED_ENDS[tag]):
                pass
        if not self._skipped:
            self._skipped_depth = len(self._open)
            super().handle_starttag(tag, attrs)
        if tag not in html.VOID_TAGS:
            self._open.append(tag)

    def handle_endtag(self, tag: str) -> None:
        was_skipped, depth = bool(self._skipped), len(self._open)
        self._close({tag}, set())
        if not was_skipped or len(self._open) < min(depth, self._skipped_depth):
            super().handle_endtag(tag)

    def _is_skipped(self, tag: str, attrs: list[tuple[str, str | None]]) -> bool:
        opts_out = any(_OPTING_OUT.match(f"{name}={value}") for name, value in attrs)
        return opts_out or tag not in _KNOWN or super()._is_skipped(tag, attrs)

    def _close(self, tags: set[str], bounds: set[str]) -> bool:
        """The innermost of these elements, with all that is open inside it."""
        for depth in range(len(self._open) - 1, max(-1, len(self._open) - _DEEPEST), -1):
            if self._open[depth] in bounds:
                break
            if self._open[depth] in tags:
                del self._open[depth:]
                if depth <= self._skipped_depth:
                    self._skipped.clear()
                return True
        return False


def read(mask: Mask) -> Reading:
    for span in template_spans(mask.text):
        mask.hide(*span)
    text = mask.text
    passages = html.passages(text, TreeReader)
    for match in _NOT_PROSE.finditer(text):
        mask.hide(*match.span())
    return Reading(passages)
