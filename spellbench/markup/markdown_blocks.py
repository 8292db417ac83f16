"""Block rules for markdown-it: the containers of MkDocs, MyST and Pandoc. One that is not known is taken for code."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

from .templates import ADMONITIONS

_TITLED = ADMONITIONS | {"dropdown", "card", "grid-item-card", "sidebar", "margin", "topic", "table", "list-table"}
_AROUND_PROSE = _TITLED | {"figure", "caption", "container", "div", "epigraph", "only", "toggle", "grid", "grid-item"}
_AROUND_PROSE |= {"tab", "tabs", "tab-set", "tab-item", "versionadded", "versionchanged", "deprecated", "exercise"}
_AROUND_PROSE |= {"solution", "example", "theorem", "lemma", "proof", "definition", "remark"}
_INDENTING = re.compile(r"""(?:!!!|\?\?\?\+?)[ \t]*\w[^"]*(?P<title>".*")?|===[+!]{0,2}[ \t]+["'].*""")
_FENCE = re.compile(
    r"(?P<fence>:{3,}+|/{3,}+|(?:`{3,}+|~{3,}+)(?=[ \t]*(?:\{\w[^`]*)?$))[ \t]*"
    r"(?:(?P<attributes>\{[ \t]*[.#].*)|(?P<brace>\{)?(?:prf:)?(?P<name>[\w.:-]+)\}?[ \t|]*(?P<title>.*))?"
)
_OPTION = re.compile(r":[\w-]+:")
_INDENT = 4


def containers_plugin(parser: MarkdownIt) -> None:
    for rule in (_indented, _fenced):
        parser.block.ruler.before(
            "fence", rule.__name__, rule, {"alt": ["paragraph", "reference", "blockquote", "list"]}
        )


def _indented(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """An admonition or a tab of MkDocs."""
    opening = _INDENTING.fullmatch(_text(state, line))
    if opening and not silent:
        indent = state.sCount[line] + _INDENT
        state.line = _read_inside(
            state, line, opening["title"], line + 1, _end_of_indent(state, line, end, indent), indent
        )
    return bool(opening)


def _fenced(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    opening = _FENCE.fullmatch(_text(state, line))
    if not opening or not (opening["name"] or opening["attributes"]):
        return False
    if silent:
        return True
    end = _end_of_indent(state, line, end, state.blkIndent)
    closing, name = _closing_line(state, line, end, opening["fence"]), (opening["name"] or "").lower()
    if closing is None and not opening["brace"]:  # as in mkdocstrings, whose options are indented
        state.line = _end_of_indent(state, line, end, state.sCount[line] + 1)
        return True
    last = end if closing is None else closing
    if opening["attributes"] or name in _AROUND_PROSE:
        title = opening["title"] if name in _TITLED else None
        _read_inside(state, line, title, _after_options(state, line + 1, last), last, state.blkIndent)
    else:
        state.push("fence", "code", 0).map = [line, last]
    state.line = min(last + 1, end)
    return True


def _text(state: StateBlock, line: int) -> str:
    """Without its indentation, and nothing if that makes it code."""
    is_code = state.sCount[line] - state.blkIndent >= _INDENT
    return "" if is_code else state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]].rstrip()


def _end_of_indent(state: StateBlock, line: int, end: int, indent: int) -> int:
    return next((at for at in range(line + 1, end) if not state.isEmpty(at) and state.sCount[at] < indent), end)


def _closing_line(state: StateBlock, line: int, end: int, fence: str) -> int | None:
    depth = 0
    for at in range(line + 1, end):
        other = _FENCE.fullmatch(_text(state, at))
        if not other or other["fence"][0] != fence[0]:
            continue
        if other["name"] or other["attributes"]:
            depth += fence[0] in ":/"  # only these may hold a fence of their own length
        elif depth:
            depth -= 1
        elif len(other["fence"]) >= len(fence):
            return at
    return None


def _after_options(state: StateBlock, first: int, end: int) -> int:
    if first < end and _text(state, first) == "---":
        return next((at + 1 for at in range(first + 1, end) if _text(state, at) == "---"), end)
    if first < end and _OPTION.match(_text(state, first)):  # a value may go on in indented lines
        is_over = (at for at in range(first, end) if state.sCount[at] <= state.sCount[first])
        return next((at for at in is_over if not _OPTION.match(_text(state, at))), end)
    return first


def _read_inside(state: StateBlock, line: int, title: str | None, first: int, end: int, indent: int) -> int:
    state.push("container_open", "div", 1)
    if title:
        token = state.push("inline", "", 0)
        token.content, token.map, token.children = title, [line, line + 1], []
    outer = state.blkIndent, state.lineMax
    state.blkIndent, state.lineMax = indent, end
    state.md.block.tokenize(state, first, end)
    state.blkIndent, state.lineMax = outer
    state.push("container_close", "div", -1)
    return end
