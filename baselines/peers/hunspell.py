"""`hunspell`: the program itself, or spylls, its port to Python."""

import shutil
import sys
from itertools import islice
from pathlib import Path
from typing import Literal

from spellbench.analysis.lexicons import LexiconSources
from spellbench.exceptions import InputError, ModelError
from spellbench.model import Training
from spellbench.settings import Configured, Seconds, Settings, Text, setting
from spellbench.text.files import package_file

from .programs import run_program
from .word_checker import MOST_SUGGESTIONS, Suggestions, WordChecker

_USUAL = {"en": "en_US", "ru": "ru_RU", "sr": "sr_RS", "ar": "ar", "ko": "ko_KR"}
_FOLDERS = ("/usr/share/hunspell", "/usr/share/myspell", "/Library/Spelling", "~/Library/Spelling")
_IN_SPYLLS = {"en_US": "en/en_US", "ru_RU": "ru/ru_RU"}
_LOCALE = "en_US.UTF-8" if sys.platform == "darwin" else "C.UTF-8"
_LONGEST_WORD = 100  # Hunspell's own limit


class HunspellSettings(Settings):
    dictionary: Text | None = setting(None, "a name such as en_GB, or a path; null takes the language's usual one")
    engine: Literal["auto", "program", "spylls"] = setting("auto", "auto is the program where it is installed")
    timeout: Seconds = setting(3600, "seconds for the program")


class Hunspell(Configured, WordChecker):
    settings: HunspellSettings
    batch_size = None  # the program reads its dictionary each time that it starts
    reads_corpus = False

    def set_up(self) -> None:
        self._has_program = self.settings.engine != "spylls" and shutil.which("hunspell") is not None
        if self.settings.engine == "program" and not self._has_program:
            raise InputError("model.engine=program needs the program hunspell on the PATH")

    def fit(self, training: Training) -> None:
        self.forget_answers()
        code = training.language.code
        self._stem = _find_dictionary(self.settings.dictionary or _USUAL.get(code, code))
        self._port = None if self._has_program else LexiconSources(hunspell=self._stem).hunspell_dictionary
        engine = "the program hunspell" if self._has_program else "spylls"
        training.uses_word_list(f"Hunspell's dictionary {Path(self._stem).name}")
        training.notes.append(f"{engine}, with the dictionary {Path(self._stem).name}")

    def look_up(self, words: list[str]) -> list[Suggestions]:
        words = [word[:_LONGEST_WORD] for word in words]
        if self._port is not None:
            port = self._port
            return [
                None if port.lookup(word) else tuple(islice(port.suggest(word), MOST_SUGGESTIONS)) for word in words
            ]
        # In the ispell protocol "^" opens a line of text, and an empty line closes its answer.
        arguments = ["hunspell", "-a", "-i", "utf-8", "-d", self._stem]
        answers: list[list[str]] = [[]]
        for line in run_program(arguments, [f"^{word}" for word in words], self.settings.timeout, locale=_LOCALE)[1:]:
            answers[-1].append(line) if line else answers.append([])
        if len(answers) != len(words) + 1:
            raise ModelError(f"hunspell answered {len(words)} words with {len(answers) - 1} verdicts")
        return list(map(_suggestions, words, answers))


def _suggestions(word: str, lines: list[str]) -> Suggestions:
    """`& word count offset: a, b` has suggestions and `# word offset` has none. It may cut a word at a hyphen."""
    for line in lines:
        if line[0] in "&#":
            part, listed = line.split()[1], line.partition(": ")[2]
            return tuple(word.replace(part, other, 1) for other in listed.split(", ") if other)
    return None


def _find_dictionary(name: str) -> str:
    stem = name.removesuffix(".dic").removesuffix(".aff")
    places = [Path(folder, stem).expanduser() for folder in ("", *_FOLDERS)]
    found = next((place for place in places if Path(f"{place}.dic").is_file()), None)
    if found is None and stem in _IN_SPYLLS:
        found = package_file("spylls", f"hunspell/data/{_IN_SPYLLS[stem]}")
    if found is None or not Path(f"{found}.aff").is_file():
        raise InputError(f"{stem}: no such Hunspell dictionary (.dic and .aff); set model.dictionary")
    return str(found.absolute())
