"""The real-word errors among the typos that the annotators of English treebanks marked."""

import re
import zlib
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

from rapidfuzz.distance import OSA

from ...text.files import package_file
from ..fetching import Fetched
from .tables import as_table
from .treebanks import without_reddit

_CORRECT_FORM = re.compile(r"CorrectForm=([^|]+)")
_LENGTHS = range(5, 61)  # of the sentences, in words
_CLEAN_FOR_EACH_ERROR = 3
_SPLITS = ("train", "test")


class _Row(NamedTuple):
    id: str
    form: str
    features: str
    relation: str
    miscellany: str

    @property
    def correction(self) -> str | None:
        found = _CORRECT_FORM.search(self.miscellany)
        return found[1] if found else None


def real_word_errors(*treebanks: list[Fetched], split: str) -> Iterator[str]:
    """A document belongs to one split, by a hash of its path."""
    documents = (file for files in treebanks for file in without_reddit(files))
    chosen = (file for file in documents if _SPLITS[zlib.crc32(file.path.encode()) % 2] == split)
    pairs = (_pair(_rows(block)) for file in chosen for block in file.text().strip().split("\n\n"))
    return as_table(_errors_among_clean(pair for pair in pairs if pair and len(pair[1].split()) in _LENGTHS))


def _rows(block: str) -> list[_Row]:
    fields = (line.split("\t") for line in block.split("\n") if line[:1].isdigit())
    return [_Row(row[0], row[1], row[5], row[7], row[9]) for row in fields]


def _pair(rows: list[_Row]) -> tuple[str, str] | None:
    """Real-word errors stay in the source, and other typos are mended on both sides. None if some cannot be."""
    if any(row.relation == "goeswith" or "CorrectSpaceAfter" in row.miscellany for row in rows):
        return None
    tokens, inner_words = _written_tokens(rows)
    is_unmended = (
        any(word.correction for word in inner_words)
        or any((token.correction or token.form) == "_" for token in tokens)
        or any("Typo=Yes" in token.features and not token.correction and "-" not in token.id for token in tokens)
    )
    if is_unmended:
        return None
    typed, meant = [], []
    for token in tokens:
        right, space = token.correction or token.form, "" if "SpaceAfter=No" in token.miscellany else " "
        typed += [token.form if token.correction and _is_real_word_error(token.form, right) else right, space]
        meant += [right, space]
    return "".join(typed), "".join(meant)


def _written_tokens(rows: list[_Row]) -> tuple[list[_Row], list[_Row]]:
    """The tokens as they stand in the text, and the words inside the multiword ones."""
    tokens, inner_words, last_inner = [], [], 0
    for row in (row for row in rows if "." not in row.id):  # an empty node is not in the text
        first, _, last = row.id.partition("-")
        if last or int(first) > last_inner:
            tokens.append(row)
            last_inner = int(last or 0)
        else:
            inner_words.append(row)
    return tokens, inner_words


def _is_real_word_error(typed: str, meant: str) -> bool:
    """Two dictionary words of different lemmas, at most two edits apart."""
    import simplemma

    words = typed.lower(), meant.lower()
    if not all(re.fullmatch("[a-z]{2,}", word) and _dictionary().lookup(word) for word in words):
        return False
    first, second = (simplemma.lemmatize(word, "en").lower() for word in words)
    return first != second and OSA.distance(*words) <= 2


@cache
def _dictionary() -> Any:
    from spylls.hunspell import Dictionary

    return Dictionary.from_files(str(package_file("spylls", "hunspell/data/en/en_US")))


def _errors_among_clean(pairs: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """Every pair with an error, and for each the next few without one."""
    errors = clean = 0
    for source, target in pairs:
        if source != target or clean < _CLEAN_FOR_EACH_ERROR * errors:
            errors, clean = errors + (source != target), clean + (source == target)
            yield source, target
