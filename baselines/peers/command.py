"""`command`: any program that reads a sentence on each line and writes it back corrected."""

import re
import shlex
import shutil
import sys

from spellbench.exceptions import InputError, ModelError
from spellbench.model import Training
from spellbench.settings import REQUIRED, Seconds, Text, setting
from spellbench.text.parallel import in_step

from .programs import run_program
from .rewriting import OutsideSystem, Rewriter

_LINE_BREAK = re.compile("[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]")  # all that some program takes for one
_IS_WINDOWS = sys.platform == "win32"


class CommandSettings(OutsideSystem):
    command: Text | list[Text] = setting(REQUIRED, "a list, or a line that is split into words; no shell runs it")
    timeout: Seconds = setting(600, "seconds for the whole set")
    encoding: Text = setting("utf-8", "of its input and output")
    publish_command: bool = setting(False, "whether a leaderboard record has its arguments, which may hold a key")


class Command(Rewriter):
    settings: CommandSettings
    batch_size = None  # a program may be slow to start

    def set_up(self) -> None:
        command = self.settings.command
        try:
            self._arguments = command if isinstance(command, list) else _split(command)
        except ValueError as error:
            raise InputError(f"model.command: {error}") from error
        if not self._arguments or shutil.which(self._arguments[0]) is None:
            raise InputError(f"model.command: there is no program '{''.join(self._arguments[:1])}' to run")
        self.reads_corpus = not self.settings.pretrained

    def fit(self, training: Training) -> None:
        if self.settings.pretrained:
            training.uses_weights(self._arguments[0])

    def rewrite(self, texts: list[str]) -> list[str]:
        lines = [_LINE_BREAK.sub(" ", text) for text in texts]
        answers = run_program(self._arguments, lines, self.settings.timeout, self.settings.encoding)
        try:
            return in_step(lines, answers, f"the output of {self._arguments[0]}", "its input")
        except InputError as error:
            raise ModelError(str(error)) from error


def _split(line: str) -> list[str]:
    """As a shell would. On Windows a backslash parts folders, and escapes nothing."""
    words = shlex.shlex(line, posix=True)
    words.whitespace_split, words.commenters, words.escape = True, "", "" if _IS_WINDOWS else "\\"
    return list(words)
