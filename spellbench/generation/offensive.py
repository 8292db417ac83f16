"""The words that no generated error should be."""

import regex

from ..exceptions import InputError
from ..languages.language import Language

_FILE = "offensive.txt"


def offensive_words(language: Language) -> "regex.Pattern[str]":
    """It matches the whole of such a word's normalised form."""
    if not (patterns := " ".join(language.lines(_FILE)).split()):
        raise InputError(f"errors.avoid_offensive needs an {_FILE}, which language={language.code} lacks")
    try:
        return regex.compile("|".join(patterns))
    except regex.error as error:
        raise InputError(f"{_FILE} of language={language.code}: bad pattern: {error}") from error
