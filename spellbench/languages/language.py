"""A language: its config, and the data files in its folder."""

import unicodedata
from collections.abc import Sequence
from copy import copy
from functools import cached_property, lru_cache
from itertools import chain
from operator import attrgetter
from pathlib import Path
from typing import Any, Literal, TypeVar

import regex

from ..exceptions import InputError
from ..settings import Settings, Text, setting
from ..storage.digests import digest
from ..text.files import read_lines, visible
from ..text.sentences import Piece, Sentence
from ..text.tidying import INVISIBLE, tidy
from ..text.tokens import Kind, chunk_tokens
from ..validation import check_choice, existing_path
from .casing import Casing
from .keyboard import Keyboard
from .writing import WRITING_SYSTEMS

Place = TypeVar("Place")
BUILT_IN_DATA = Path(__file__).parent / "data"
PLACEHOLDERS = {Kind.NUMBER: "<num>", Kind.URL: "<url>"}
_FORM = attrgetter("form")
_EVERYWHERE = {"’": "'", "‐": "-", "‑": "-"} | dict.fromkeys(INVISIBLE + "\u200c\u200d", "")

_GRAVE, _WITH_GRAVE = "\u0300", "ѐѝЀЍ"
# NFC makes one letter of е or и and a grave stress mark. A word of one letter takes no stress mark, so that stays.
_COMPOSED_WITH_GRAVE = regex.compile(rf"\B[{_WITH_GRAVE}]|[{_WITH_GRAVE}]\B")


class LanguageSettings(Settings):
    """docs/languages.md has more on each."""

    group = "language"
    code: Text = setting("generic", "as results name it")
    data: Text | None = setting(None, "the folder of its word lists and rules, or the code of one of ours")
    scripts: list[str] = setting([], "the Unicode scripts that it is written in")
    writing: Text = setting("alphabet", "how a word falls into letters", " or ".join(WRITING_SYSTEMS))
    fold: dict[str, str] | None = setting({}, "letters that count as the same, and what they become")
    hyphenated_words: bool = setting(False, "whether a hyphen joins two words into one")
    phonetics: Literal["rules", "metaphone"] = setting("rules", "how the sound of a word is found")
    simplemma: Text | None = setting(None, "its code in that lemmatiser")
    wordfreq: Text | None = setting(None, "its code in those frequency lists")
    restore: Text | None = setting("", "the folded letters that a corrector should still put back")
    capitals_mark_names: bool = setting(True, "whether a capital inside a sentence marks a name")
    case: dict[str, str] | None = setting({}, "the pairs of letters whose case is not Unicode's usual one")


class Language:
    """Its arguments are those of `LanguageSettings`."""

    def __init__(self, **values: Any) -> None:
        settings = LanguageSettings(**values)
        self.code, self.scripts, self._writing_name = settings.code, settings.scripts, settings.writing
        self.writing = WRITING_SYSTEMS[check_choice("language.writing", settings.writing, WRITING_SYSTEMS)]()
        self.hyphenated_words, self.capitals_mark_names = settings.hyphenated_words, settings.capitals_mark_names
        self.phonetics, self.simplemma, self.wordfreq = settings.phonetics, settings.simplemma, settings.wordfreq
        self.restore, self.casing = settings.restore or "", Casing(settings.case or {})
        self._rules: dict[str, list[tuple[regex.Pattern[str], str]]] = {}
        self._folder = None if settings.data is None else _data_folder(settings.data)
        self._set_folding({letter: to for letters, to in (settings.fold or {}).items() for letter in letters})

    def _set_folding(self, folded: dict[str, str]) -> None:
        self._folded, self._fold = folded, str.maketrans(_EVERYWHERE | folded)
        self._unmark = str.maketrans({mark: "" for mark, to in (_EVERYWHERE | folded).items() if not to})
        self._drops_grave = folded.get(_GRAVE) == ""
        self._leaves_ascii = not any(map(str.isascii, folded))
        unusual = (
            [] if self.capitals_mark_names and not self.casing.pairs else [self.capitals_mark_names, self.casing.pairs]
        )
        # Tokens and forms depend on these alone, so editing a word list refits no n-gram model.
        self.text_fingerprint = digest([self._writing_name, folded, self.hyphenated_words, *unusual])
        self.pieces = lru_cache(maxsize=1 << 18)(self._pieces)  # the tokens of a stretch between spaces
        self.normalise = lru_cache(maxsize=1 << 18)(self.normalise_text)  # for words, which repeat
        # What is still folded when a word is looked up by its sound, or in a dictionary.
        self._restored: dict[int, str] = {}

    @cached_property
    def unfolded(self) -> "Language":
        """This language with the letters of `restore` kept apart, so that a corrector sees when one is missing."""
        restored = {letter: to for letter, to in self._folded.items() if letter in self.restore}
        if not restored:
            return self
        other = copy(self)
        for derived in ("fingerprint", "function_words"):
            vars(other).pop(derived, None)
        other._set_folding({letter: to for letter, to in self._folded.items() if letter not in restored})
        other._restored = str.maketrans(restored)
        return other

    def refold(self, form: str) -> str:
        """A form of an `unfolded` language as the language that it came from has it."""
        return form.translate(self._restored) if self._restored else form

    def data_files(self) -> list[Path]:
        return visible(self._folder.glob("*.txt")) if self._folder else []

    @cached_property
    def fingerprint(self) -> str:
        settings = [self.text_fingerprint, self.phonetics, self.simplemma, self.wordfreq, self.restore]
        return digest([settings, {file.name: read_lines(file) for file in self.data_files()}])

    def normalise_text(self, text: str) -> str:
        lower = self.casing.lower(unicodedata.normalize("NFC", text))
        is_plain = self._leaves_ascii and lower.isascii()
        return lower if is_plain else self.writing.unify(self._with_grave_apart(lower).translate(self._fold)) or lower

    def _with_grave_apart(self, text: str) -> str:
        if not (self._drops_grave and any(map(text.__contains__, _WITH_GRAVE))):  # many times quicker than the pattern
            return text
        return _COMPOSED_WITH_GRAVE.sub(lambda letter: unicodedata.normalize("NFD", letter[0]), text)

    def unmarked(self, text: str) -> str:
        """The text without the marks that forms drop, such as stress marks.

        Case, letters and punctuation stay as they are, so it suits a model that reads running text.
        """
        if self._leaves_ascii and text.isascii():
            return text
        return self._with_grave_apart(tidy(text)).translate(self._unmark)

    def form_of(self, text: str, kind: Kind) -> str:
        return PLACEHOLDERS.get(kind) or self.normalise_text(text)

    def _pieces(self, chunk: str) -> tuple[Piece, ...]:
        tokens = chunk_tokens(chunk, self.hyphenated_words)
        pieces, following = [], len(chunk) + 1
        for text, start, _, kind in reversed(tokens):
            pieces.append(Piece(text, kind, self.form_of(text, kind), following - start))
            following = start
        return tuple(reversed(pieces))

    def sentence(self, text: str, document: str = "") -> Sentence:
        pieces = list(chain.from_iterable(map(self.pieces, text.split())))
        return Sentence(text, pieces, list(map(_FORM, pieces)), document, self.capitals_mark_names)

    def render(self, suggestion: str, original: str) -> str:
        """A suggestion in the script and the case of the text that it replaces."""
        return self.casing.like(self.writing.in_script_of(suggestion, original), original)

    def is_in_script(self, text: str) -> bool:
        """Whether at least half of the letters are."""
        return 2 * len(self._own_letter.findall(text)) >= sum(map(str.isalpha, text))

    @cached_property
    def _own_letter(self) -> "regex.Pattern[str]":
        letters = "".join(rf"\p{{{script}}}" for script in self.scripts) or r"\p{L}"
        return regex.compile(f"[{letters}]")

    def first_in_other_script(self, texts: Sequence[tuple[Place, str]]) -> Place | None:
        """If the texts as a whole are in another script, the place of the first that is."""
        if self.is_in_script(" ".join(text[:200] for _, text in texts)):
            return None
        return next(place for place, text in texts if not self.is_in_script(text[:200]))

    def lines(self, name: str) -> list[str]:
        """A data file without its comments and empty lines. Every file is optional."""
        file = self._folder / name if self._folder else None
        lines = read_lines(file) if file and file.exists() else []
        return [line for line in lines if line.strip() and not line.startswith("#")]

    def table(self, name: str) -> list[tuple[str, str]]:
        """A data file of `left -> right` lines."""
        rows = []
        for line in self.lines(name):
            left, arrow, right = line.partition(" ->")
            if not arrow:
                raise InputError(f"{self._folder}/{name}: expected 'left -> right', found '{line}'")
            rows.append((left.strip(), right.strip()))
        return rows

    def rules(self, name: str) -> list[tuple[regex.Pattern[str], str]]:
        """A table whose left column holds regular expressions."""
        if name not in self._rules:
            try:
                self._rules[name] = [(regex.compile(pattern), result) for pattern, result in self.table(name)]
            except regex.error as error:
                raise InputError(f"{self._folder}/{name}: bad pattern: {error}") from error
        return self._rules[name]

    def rewrite(self, name: str, text: str) -> str:
        """Apply each of a file's rules in turn."""
        for pattern, replacement in self.rules(name):
            text = pattern.sub(replacement, text)
        return text

    def confusable_spellings(self, form: str) -> list[str]:
        """What each rule of `confusion-rules.txt` makes of the form, at each place where it applies."""
        return [
            form[: match.start()] + match.expand(result) + form[match.end() :]
            for pattern, result in self.rules("confusion-rules.txt")
            for match in pattern.finditer(form)
        ]

    @cached_property
    def function_words(self) -> dict[str, str]:
        """Each function word with its part of speech."""
        rows = self.table("function-words.txt")
        return {self.normalise(word): pos for pos, words in rows for word in words.split()}

    @cached_property
    def keyboard(self) -> Keyboard:
        return Keyboard(self.lines("keyboard.txt"))

    def phonetic_code(self, form: str) -> str:
        if self.phonetics == "metaphone":
            import jellyfish

            return jellyfish.metaphone(form)
        return self.rewrite("phonetics.txt", self.writing.to_letters(self.refold(form)))

    @cached_property
    def abbreviations(self) -> frozenset[str]:
        return frozenset(" ".join(self.lines("abbreviations.txt")).split())


def _data_folder(data: str) -> Path:
    built_in = {folder.name: folder for folder in BUILT_IN_DATA.iterdir()}
    return built_in.get(data) or existing_path(data)
