"""A language's `respellings.txt`: the letters that its writers put for others, and where."""

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import chain, combinations, islice, product
from typing import NamedTuple

import regex

from ..exceptions import InputError
from ..languages.language import Language

FILE = "respellings.txt"
WRONG, DOUBTFUL, NON_WORD = "wrong", "doubtful", "non-word"
MARKS = regex.compile(r"[\p{Mn}\u0640]")  # vowel and stress marks, and tatweel
_MOST_VARIANTS = 300
_USUAL_SHARE = 0.02


class Rule(NamedTuple):
    pattern: regex.Pattern[str]
    options: tuple[str, ...]
    kind: str
    verdict: str  # empty where frequencies decide
    share: float  # how often the web has the slip, against the right spelling


class Change(NamedTuple):
    start: int
    end: int
    letters: str
    rule: int


Site = tuple[Change, ...]  # all that may stand at one place in a word


def read_rules(language: Language) -> list[Rule]:
    return [_rule(language, pattern, right) for pattern, right in language.rules(FILE)]


def _rule(language: Language, pattern: regex.Pattern[str], right: str) -> Rule:
    fields = [field.strip() for field in right.split(";")]
    if len(fields) == 3 and all(fields):
        options, kind, evidence = fields
        if evidence in (WRONG, DOUBTFUL, NON_WORD):
            return Rule(pattern, tuple(options.split()), kind, evidence, _USUAL_SHARE)
        if regex.fullmatch(r"0\.\d*[1-9]\d*", evidence):
            return Rule(pattern, tuple(options.split()), kind, "", float(evidence))
    raise InputError(
        f"{FILE} of language={language.code}: expected 'letters; kind; evidence', where the evidence is "
        f"{WRONG}, {DOUBTFUL}, {NON_WORD} or a share such as 0.02, found '{right}'"
    )


def accent_rules(alphabet: str) -> list[Rule]:
    """For a language with no rules: any accent of its alphabet may be left out."""
    accented: dict[str, list[str]] = {}
    for letter in alphabet:
        if (bare := unicodedata.normalize("NFD", letter)[0]) != letter and bare.isascii():
            accented.setdefault(bare, []).append(letter)
    return [Rule(regex.compile(bare), tuple(to), "accent", "", _USUAL_SHARE) for bare, to in accented.items()]


def sites_of(words: Sequence[str], rules: Sequence[Rule]) -> list[tuple[Site, ...]]:
    """By word. A pattern sees the words with a space between them. Of two rules that clash, the first counts."""
    text = " ".join(words)
    places = [(at, offset) for at, word in enumerate(words) for offset in range(len(word) + 1)]
    found: list[dict[tuple[int, int], dict[str, Change]]] = [{} for _ in words]
    taken: set[int] = set()
    for number, rule in enumerate(rules):
        for match in rule.pattern.finditer(text):
            if not match[0] or " " in match[0]:
                continue
            at, start = places[match.start()]
            span = start, start + len(match[0])
            if span in found[at] or taken.isdisjoint(range(*match.span())):
                taken.update(range(*match.span()))
                for letters in rule.options:
                    if letters != match[0]:
                        found[at].setdefault(span, {}).setdefault(letters, Change(*span, letters, number))
    return [tuple(tuple(site.values()) for site in sites.values()) for sites in found]


def variants(sites: Sequence[Site]) -> Iterator[tuple[Change, ...]]:
    """Those with the fewest changes first."""
    chosen = chain.from_iterable(combinations(sites, count) for count in range(1, len(sites) + 1))
    return islice(chain.from_iterable(product(*some) for some in chosen), _MOST_VARIANTS)


def changed(word: str, changes: Sequence[Change]) -> str:
    """The changes count letters, so any marks of the word stay."""
    places = range(len(word)) if word.isalpha() and "\u0640" not in word else _letter_places(word)
    for start, end, letters, _ in sorted(changes, reverse=True):
        word = word[: places[start]] + letters + word[places[end - 1] + 1 :]
    return word


def _letter_places(word: str) -> list[int]:
    return [at for at, letter in enumerate(word) if not MARKS.match(letter)]
