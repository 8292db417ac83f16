"""Telling a program or a data file from a document, where the file's ending names no syntax."""

import re
from pathlib import PurePath

from ..markup.syntaxes import syntax_of

NOT_PROSE_NAME = re.compile(r"(?:requirements|constraints).*\.txt|CMakeLists\.txt|robots\.txt")
_BUILD_FILE = re.compile(r"\..*|(?:GNU)?makefile|[A-Z][a-z]+file|BUILD|WORKSPACE|PKGBUILD|CODEOWNERS|Kconfig")
_BINARY_OR_SCRIPT = re.compile(r"\A(?:#!|%PDF|%!|\{\\rtf|<\?)|[\x01-\x08\x0e-\x19]")
_CODE_SIGN = re.compile(r"[={}<>\\|]|\w[(_]\w|\(\)|[^\W\d][,;\t]\S|\d[,;\t][^\d\s]|^\s*[#/;*%.-]\S", re.MULTILINE)
_PARAGRAPH_BREAK = re.compile(r"\n\s*\n")
_CLOSED = re.compile(r"""[.!?…؟。]["'”’»)]?\s*\Z""")


def is_document(name: str, text: str) -> bool:
    """A file with an ending of no syntax is one only if it has nothing but sentences."""
    path = PurePath(name)
    if NOT_PROSE_NAME.fullmatch(path.name) or (syntax_of(name) in (None, "plain") and _BINARY_OR_SCRIPT.search(text)):
        return False
    if syntax_of(name):
        return True
    if not path.suffix:
        return not _BUILD_FILE.fullmatch(path.name)
    paragraphs = _PARAGRAPH_BREAK.split(text.strip())
    closed = sum(bool(_CLOSED.search(paragraph[-20:])) for paragraph in paragraphs)
    return 2 * closed >= len(paragraphs) and not _CODE_SIGN.search(text)
