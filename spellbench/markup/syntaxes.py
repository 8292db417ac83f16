"""The formats whose prose can be taken out, and the file endings that name them."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from ..exceptions import InputError, first_line
from ..text.files import format_of
from ..validation import check_choice
from . import plain
from .masks import Mask
from .passages import Passage, Reading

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


def reading_of(text: str, name: str, syntax: str | None = None) -> Reading:
    """With the syntax's dialects. Without a `syntax`, the name's ending says which it is, or else it is plain text."""
    with _reading(name, syntax) as chosen:
        if chosen == "plain":
            return Reading(plain.passages(text))
        mask = Mask(text)
        passages, structure = import_module(f".{chosen}_dialects", __package__).read(mask)
        return Reading(mask.applied_to(passages), structure)


def passages_of(text: str, name: str, syntax: str | None = None) -> list[Passage]:
    return reading_of(text, name, syntax).passages


def core_passages_of(text: str, name: str) -> list[Passage]:
    """With no dialects. The digests of the mined sets pin what this gives, so mend a reader in its dialects' module."""
    with _reading(name, None) as chosen:
        return list(import_module(f".{chosen}", __package__).passages(text))


@contextmanager
def _reading(name: str, syntax: str | None) -> Iterator[str]:
    syntax = check_choice("syntax", syntax or syntax_of(name) or "plain", ENDINGS)
    try:
        yield syntax
    except Exception as error:  # each parser raises its own types, and all may nest too deeply
        raise InputError(f"{name}: cannot be read as {syntax} ({first_line(error)}); try --syntax plain") from error
