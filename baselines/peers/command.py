"""`command`: any program that reads a sentence on each line and writes it back corrected."""

import re
import shlex
import shutil
import sys
from collections.abc import Sequence

from spellbench.exceptions import InputError, ModelError
from spellbench.model import Training
from spellbench.text.parallel import in_step
from spellbench.validation import check_number

from .programs import run_program
from .rewriting import Rewriter

_LINE_BREAK = re.compile("[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]")  # all that some program takes for one
_IS_WINDOWS = sys.platform == "win32"


class Command(Rewriter):
    batch_size = None  # a program may be slow to start

    def __init__(
        self, command: str | Sequence[str], timeout: float = 600, encoding: str = "utf-8", pretrained: bool = True
    ) -> None:
        check_number("model.timeout", timeout, 0.001)
        try:
            self._arguments = list(map(str, command)) if isinstance(command, list | tuple) else _split(str(command))
        except ValueError as error:
            raise InputError(f"model.command: {error}") from error
        if not self._arguments or shutil.which(self._arguments[0]) is None:
            raise InputError(f"model.command: there is no program '{''.join(self._arguments[:1])}' to run")
        self._timeout, self._encoding, self._pretrained = timeout, encoding, pretrained

    def fit(self, training: Training) -> None:
        if self._pretrained:
            training.uses_weights(self._arguments[0])

    def rewrite(self, texts: list[str]) -> list[str]:
        lines = [_LINE_BREAK.sub(" ", text) for text in texts]
        answers = run_program(self._arguments, lines, self._timeout, self._encoding)
        try:
            return in_step(lines, answers, f"the output of {self._arguments[0]}", "its input")
        except InputError as error:
            raise ModelError(str(error)) from error


def _split(line: str) -> list[str]:
    """As a shell would. On Windows a backslash parts folders, and escapes nothing."""
    words = shlex.shlex(line, posix=True)
    words.whitespace_split, words.commenters, words.escape = True, "", "" if _IS_WINDOWS else "\\"
    return list(words)
