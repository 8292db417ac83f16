"""The prose of reStructuredText. Docutils finds the paragraphs; a directive that it does not know is left alone."""

import re

from docutils import frontend, nodes, utils
from docutils.parsers.rst import Parser

from .inline import InlineRoles, Role
from .lines import line_spans, places_of
from .passages import Passage, PassageWriter

_PROSE = (nodes.paragraph, nodes.line, nodes.caption, nodes.attribution, nodes.title)
_LINE_SHIFTS = (0, -1, 1, -2, 2, 3)  # titles, cells and directives report a line beside their own
# Literals, roles and references, substitutions, footnotes and escapes.
_NOT_PROSE = re.compile(
    r"``.+?``|(?::[\w.:+-]+:)?_?`[^`]+`(?::[\w.:+-]+:|__?)?|\|[^\s|][^|]*\|_{0,2}|\[[^\s\[\]]+\]_|\b\w[\w.+-]{0,99}__?(?!\w)|\\.",
    re.DOTALL,
)
_OTHER_LINE_ENDS = re.compile("[\v\f\x1c-\x1e\x85\u2028\u2029]")  # at which docutils would count a line


def passages(source: str) -> list[Passage]:
    return read(source)[0]


def read(source: str) -> tuple[list[Passage], nodes.document]:
    settings = frontend.get_default_settings(Parser)
    settings.report_level = settings.halt_level = 5
    settings.file_insertion_enabled = settings.raw_enabled = False  # nothing but this text is read
    settings.syntax_highlight, settings.line_length_limit = "none", len(source) + 1
    document = utils.new_document("text", settings)
    Parser().parse(_OTHER_LINE_ENDS.sub(" ", source), document)

    writer, lines = PassageWriter(source), line_spans(source)
    taken: set[int] = set()
    for node in document.findall(
        lambda node: isinstance(node, _PROSE) and not isinstance(node.parent, nodes.system_message)
    ):
        content = getattr(node, "rawsource", "")
        if node.line is None or not content:
            continue
        firsts = (node.line - 1 + shift for shift in _LINE_SHIFTS if node.line + shift > 0)
        found = (places_of(content, source, lines[first : first + content.count("\n") + 1]) for first in firsts)
        if places := next((places for places in found if places and max(places) not in taken), None):
            taken.update(places)
            roles = InlineRoles(content)
            roles.mark_matches(_NOT_PROSE, Role.OPAQUE)
            roles.write(writer, places)
    return writer.finished(), document
