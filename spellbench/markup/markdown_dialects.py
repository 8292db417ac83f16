"""Markdown as MkDocs, MyST, Jekyll, Hugo and Pandoc extend it."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.myst_blocks import myst_block_plugin

from . import html, markdown
from .html_dialects import OPTING_OUT, TEX_MATH, TreeReader
from .lines import line_spans
from .markdown_blocks import containers_plugin
from .masks import Mask
from .passages import Reading
from .templates import CODE_SPAN, template_spans

_NOT_PROSE = re.compile(
    rf"""{CODE_SPAN} | {TEX_MATH}
    | <(?P<code>pre|script|style|textarea|svg|{"|".join(html.CODE_TAGS)})\b (?:(?!<(?P=code)\b).)*? </(?P=code)>
    | <(?P<element>\w+) \s [^<>]*? (?:{OPTING_OUT}) .*? </(?P=element)>
    | <!-- (?:(?!<!--).)*? -->
    | \{{::(?:comment|nomarkdown)\b .*? \{{:/                    # kramdown
    | \{{ [^{{}}`\n]* \}}                                        # attributes, and the name of a role
    | \[ [^\[\]\n]* \](?=\[\]) | (?<=\[) [^\s\[\]]+ (?=\](?![(\[]))  # references that another file may define
    | (?<=^\*\[) [^\[\]\n]+ (?=\]:)                              # the definition of an abbreviation
    | (?<![\w:]) :[\w+-]+: | \+\+[\w+-]+\+\+                     # emoji and keys
    | -8<-+[ \t]*\r?\n .*? -8<- | -8<- [^\n]*                    # the files of snippets
    """,
    re.VERBOSE | re.DOTALL | re.MULTILINE | re.IGNORECASE,
)
_OWN_ANCHOR = re.compile(r"\{:?\s*#[^{}]+\}\s*$")
_HTML_HEADING = re.compile(r"<h[1-6]\b(?![^<>]*\bid=).*?</h[1-6]", re.DOTALL | re.IGNORECASE)
_TABLE_RULE = re.compile(r"^[ +:]*[-=]{3,}[ +:]+[-=]{3,}|^\+[-=:]{3,}\+", re.MULTILINE)
_GAP = re.compile(r"\||(?<=  )\S")


@cache
def _parser() -> MarkdownIt:
    parser = markdown.new_parser().use(deflist_plugin).use(myst_block_plugin).use(containers_plugin)
    parser.validateLink = lambda url: True  # type: ignore[method-assign]  # nothing is rendered, so any target is one
    return parser


def read(mask: Mask) -> Reading:
    text = mask.text
    for start, end in template_spans(text):
        # A tag with lines of its own leaves an empty line, so that a block after it is still one.
        before, after = text[max(0, start - 100) : start].rpartition("\n")[2], text[end : end + 100].partition("\n")[0]
        (mask.hide if (before + after).strip() else mask.blank)(start, end)
    text = mask.text
    passages, tokens = markdown.read(text, _parser(), TreeReader)
    lines = line_spans(text)
    for token in tokens:
        if token.type in ("fence", "code_block") and token.map:  # a tag that opens in code closes nowhere else
            mask.hide(lines[token.map[0]][0], lines[token.map[1] - 1][1])
    for match in _NOT_PROSE.finditer(mask.text):
        if not match["ticks"]:
            mask.hide(*match.span())
    return Reading(passages, list(_structure(tokens)))


def _structure(tokens: Sequence[Token]) -> Iterator[object]:
    for at, token in enumerate(tokens):
        if token.type == "inline":
            yield from _structure(token.children or [])
            # Any page may link to the anchor that is made of a heading's words.
            if at and tokens[at - 1].type == "heading_open" and not _OWN_ANCHOR.search(token.content):
                yield token.content
            if _TABLE_RULE.search(token.content):  # Pandoc finds the cells of such a table by their columns
                yield [[gap.start() for gap in _GAP.finditer(line)] for line in token.content.split("\n")]
        elif token.type == "html_block":
            yield _HTML_HEADING.findall(token.content)
        elif token.type != "text":
            yield token.type, token.markup, token.info, token.attrs, token.content
