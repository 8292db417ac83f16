"""The formats whose prose can be taken out, and the file endings that name them."""

from importlib import import_module
from pathlib import Path

from ..exceptions import InputError, first_line
from ..text.files import format_of
from ..validation import check_choice
from .passages import Passage

ENDINGS = {
    "plain": ("txt", "text"),
    "markdown": ("md", "markdown", "mdown", "qmd", "rmd"),
    "latex": ("tex", "ltx", "latex"),
    "html": ("html", "htm", "xhtml"),
    "rst": ("rst", "rest"),
}


def syntax_of(name: str) -> str | None:
    ending = format_of(Path(name))
    return next((syntax for syntax, endings in ENDINGS.items() if ending in endings), None)


def passages_of(text: str, name: str, syntax: str | None = None) -> list[Passage]:
    """Without a `syntax`, the name's ending says which it is, and any other file is plain text."""
    syntax = check_choice("syntax", syntax or syntax_of(name) or "plain", ENDINGS)
    reader = import_module(f".{syntax}", __package__)
    try:
        return list(reader.passages(text))
    except Exception as error:  # each parser raises its own types, and all may nest too deeply
        raise InputError(f"{name}: cannot be read as {syntax} ({first_line(error)}); try --syntax plain") from error
