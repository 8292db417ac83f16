"""The Hunspell dictionaries that come with spylls. They are stricter than a lemmatiser's, which has old spellings."""

from collections.abc import Callable
from functools import cache

from ..languages.language import Language
from ..text.files import package_file, read_lines

_BUNDLED = {"en": "hunspell/data/en/en_US"}  # those that list whole words as their stems


def _path(language: Language) -> str | None:
    name = _BUNDLED.get(language.wordfreq or "")
    return name and str(package_file("spylls", name))


def bundled_stems(language: Language) -> set[str]:
    """Much quicker to read than the dictionary with its affixes."""
    path = _path(language)
    return {line.partition("/")[0] for line in read_lines(f"{path}.dic")} if path else set()


def bundled_test(language: Language) -> Callable[[str], bool] | None:
    """Whether a word is right in lower case."""
    path = _path(language)
    return _lookup(path) if path else None


@cache
def _lookup(path: str) -> Callable[[str], bool]:
    from spylls.hunspell import Dictionary

    lookup: Callable[[str], bool] = Dictionary.from_files(path).lookup
    return lookup
