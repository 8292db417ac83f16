"""reStructuredText with the directives of Sphinx that hold prose."""

import re
from collections.abc import Iterator

from docutils import nodes

from . import rst
from .masks import Mask
from .passages import Reading

# Docutils keeps its directives in one table for the whole process, so these are renamed and not registered.
_LIKE_A_NOTE = re.compile(
    r"^[ \t]*\.\. (?P<head>(?:seealso|todo)::|(?:version(?:added|changed|removed)|deprecated)::[ \t]*\S*)", re.MULTILINE
)
_METADATA = re.compile(r"^:(?:slug|tags|category|template|status|url|save_as|lang):(?P<value>[^\n]*)", re.MULTILINE)
_VERBATIM = (nodes.FixedTextElement, nodes.literal, nodes.math, nodes.reference, nodes.target, nodes.problematic)


def read(mask: Mask) -> Reading:
    for directive in _LIKE_A_NOTE.finditer(mask.text):
        mask.blank(*directive.span("head"), "note::")
    text = mask.text
    passages, document = rst.read(text)
    for field in _METADATA.finditer(text):
        mask.hide(*field.span("value"))
    return Reading(passages, list(_structure(document)))


def _structure(document: nodes.document) -> Iterator[object]:
    """The attributes hold the anchors of titles, the targets of references and the widths of columns."""
    for element in document.findall(nodes.Element):
        children = [child.tagname for child in element.children if isinstance(child, nodes.Element)]
        yield element.tagname, element.attributes, children, isinstance(element, _VERBATIM) and element.astext()
