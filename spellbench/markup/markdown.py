"""The prose of Markdown, by markdown-it: CommonMark with tables, footnotes, mathematics and front matter."""

import re
from collections.abc import Callable
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.front_matter import front_matter_plugin

from . import html
from .inline import InlineRoles, Role
from .lines import line_spans, places_of
from .passages import Passage, PassageWriter

_InlineRule = Callable[[StateInline, bool], bool]
_PROSE_RULES = ("text", "newline", "emphasis", "strikethrough")
_CODE_ELEMENT = re.compile(rf"<({'|'.join(html.CODE_TAGS)})\b[^<>]*>.{{0,2000}}?</\1>", re.DOTALL | re.IGNORECASE)
# A reference with no definition, a wiki link, and attributes such as {#anchor}.
_NAMES = re.compile(r"(?<=\])\[[^\[\]]*\]|\[\[[^\[\]]*\]\]|\[[\^@!][^\[\]]*\]|\{[#.:][^{}]*\}")
_TOML_FRONT_MATTER = re.compile(r"\A\+\+\+\s.*?^\+\+\+", re.DOTALL | re.MULTILINE)


def new_parser() -> MarkdownIt:
    """It keeps no offsets within a paragraph, so each of its inline rules is made to note what it matched."""
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    parser.use(front_matter_plugin).use(footnote_plugin, inline=False, move_to_end=False)
    parser.use(dollarmath_plugin, allow_space=False, allow_digits=False, double_inline=True)
    ruler = parser.inline.ruler
    for name, rule in zip(ruler.get_active_rules(), ruler.getRules(""), strict=True):
        if name not in _PROSE_RULES:
            ruler.at(name, _noting(name, rule))
    return parser


_parser = cache(new_parser)


def _noting(name: str, rule: _InlineRule) -> _InlineRule:
    def noted(state: StateInline, silent: bool) -> bool:
        start, roles = state.pos, state.env.get("roles")
        if not rule(state, silent):
            return False
        if silent or roles is None or state.src is not roles.content:
            return True
        end = state.pos
        label_end = state.md.helpers.parseLinkLabel(state, start, True) if name == "link" else end
        if state.src[label_end:end] not in ("", "]", "][]"):  # or else the link's text is the name of its target
            roles.mark(start, start + 1, Role.SILENT)
            roles.mark(label_end, end, Role.SILENT)
        else:
            roles.mark(start, end, Role.SILENT if name == "html_inline" else Role.OPAQUE)
        return True

    return noted


def passages(source: str) -> list[Passage]:
    return read(source, _parser(), html.Reader)[0]


def read(source: str, parser: MarkdownIt, html_reader: type[html.Reader]) -> tuple[list[Passage], list[Token]]:
    writer, lines = PassageWriter(source), line_spans(source)
    environment: dict[str, object] = {}
    tokens = parser.parse(source, environment)
    front_matter = _TOML_FRONT_MATTER.match(source)
    done = front_matter.end() if front_matter else 0
    for token in tokens:
        own_lines = lines[slice(*token.map)] if token.map else []
        if token.type == "html_block":
            html.read_into(writer, source, own_lines[0][0], own_lines[-1][1], html_reader)
        elif token.type == "inline" and (places := places_of(token.content, source, own_lines, done)):
            roles = InlineRoles(token.content)
            roles.mark_matches(_NAMES, Role.OPAQUE)
            parser.inline.parse(roles.content, parser, environment | {"roles": roles}, [])
            roles.mark_matches(_CODE_ELEMENT, Role.OPAQUE)
            roles.write(writer, places)
            done = max(places) + 1  # the cells of a row share its line
    return writer.finished(), tokens
