import io
import json
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ..checking.findings import TextFinding
from ..checking.setup import is_default
from ..checking.text_files import files_in, unified_diff
from ..commands.check import Checker, with_sure_fixes
from ..exceptions import InputError
from ..reporting.console import log_to_terminal
from ..text.decoding import decode
from ..text.display import printable
from ..text.files import LINE_END, read_text
from ..text.rewriting import content_of, write_back
from ..text.tidying import check_line

_CONTEXT = 30  # characters on each side
_PERSONAL_WORDS = Path(".spellbench-words")
_STDIN = "<stdin>"
_WHAT_THE_FLAG_ADDS = (
    'With --pretrained, check finds far more real words in the wrong place, as in "I need to right a summary". '
    "It downloads 930 MB once."
)
FORMAT = 1


class _Checked(NamedTuple):
    name: str
    text: str
    findings: list[TextFinding]
    piped: bytes | None  # standard input as it came


def main(options: Namespace) -> int:
    log_to_terminal()
    names = list(files_in(options.files))
    is_single = names == options.files[:1]
    if options.fix and not is_single:
        raise InputError("--fix prints one text; for several files use --diff or --write")
    if options.write and "-" in names:
        raise InputError("--write needs files; for standard input use --fix")
    failures: list[InputError] = []
    reports, has_findings = [], False
    for checked in _checked_files(names, options, failures):
        has_findings |= bool(checked.findings)
        if options.json:
            reports.append(_as_json(checked))
            continue
        try:
            _show(checked, options)
        except InputError as error:
            _note(error, failures)
    if options.json and (reports or not is_single):
        content = reports[0] if is_single else {"files": reports}
        print(json.dumps({"format": FORMAT, **content}, ensure_ascii=False, indent=1))
    if (
        len(failures) < len(names)
        and not (options.pretrained or options.model or options.rescorer)
        and is_default(options.set)
    ):
        print(_WHAT_THE_FLAG_ADDS, file=sys.stderr)
    return 2 if failures else int(options.strict and has_findings)


def _checked_files(names: Sequence[str], options: Namespace, failures: list[InputError]) -> Iterator[_Checked]:
    """A bad file is told of, and the others are still checked."""

    @cache
    def checker() -> Checker:  # made late, so that a bad file is told of before any fitting
        lists = [*options.words, *([str(_PERSONAL_WORDS)] if _has_words(_PERSONAL_WORDS) else [])]
        settings = options.model, options.set, options.threshold, options.config_dir, options.rescorer
        return Checker(*settings, lists, options.fix_threshold, options.pretrained)

    for given in names:
        name = _STDIN if given == "-" else given
        try:
            piped = sys.stdin.buffer.read() if given == "-" else None
            text = _read(name, piped, options.encoding)
        except InputError as error:
            _note(error, failures)
            continue
        checker().warn_of_other_script(text, name)
        try:
            yield _Checked(name, text, checker().check(text, name, options.syntax), piped)
        except InputError as error:
            _note(error, failures)


def _has_words(path: Path) -> bool:
    return path.is_file() and bool(read_text(path).strip())


def _note(error: InputError, failures: list[InputError]) -> None:
    failures.append(error)
    print(f"spellbench: {printable(str(error))}", file=sys.stderr)


def _read(name: str, piped: bytes | None, encoding: str | None) -> str:
    text = read_text(name, encoding) if piped is None else "".join(decode(io.BytesIO(piped), name, encoding))
    for number, written in enumerate(LINE_END.split(text), 1):
        check_line(written, f"{name}:{number}")
    return text


def _as_json(checked: _Checked) -> dict[str, Any]:
    return {"file": checked.name, "findings": [f._asdict() | {"is_sure": f.is_sure} for f in checked.findings]}


def _show(checked: _Checked, options: Namespace) -> None:
    name, text, findings, piped = checked
    if not (options.fix or options.diff or options.write):
        for finding in findings:
            print(_line(checked, finding))
        return
    fixed = with_sure_fixes(text, findings)
    if options.write and fixed != text:
        write_back(name, text, fixed, options.encoding)
    elif options.fix:
        _print_bytes(fixed.encode())
    elif options.diff:
        content = b"" if sys.stdout.isatty() else piped or content_of(name)  # a terminal gets UTF-8
        _print_bytes(unified_diff(name, content, text, fixed, options.encoding))
    for finding in findings:
        if options.write:
            print(_line(checked, finding) + (" (fixed)" if finding.is_sure else " (not fixed)"))
        elif not finding.is_sure:
            print(f"{_line(checked, finding)} (not fixed)", file=sys.stderr)


def _print_bytes(content: bytes) -> None:
    """So that line ends stay as they are."""
    if sys.stdout.isatty():  # a file's control characters must not drive the terminal
        lines = LINE_END.split(content.decode(errors="replace"))
        content = "\n".join("\t".join(map(printable, line.split("\t"))) for line in lines).encode()
    sys.stdout.buffer.write(content)


def _line(checked: _Checked, finding: TextFinding) -> str:
    line, column, start, end, word, suggestions, _, _ = finding
    before = checked.text[max(0, start - _CONTEXT, start - column + 1) : start]
    after = LINE_END.split(checked.text[end : end + _CONTEXT])[0]
    shown = [text if text == text.strip() and text else f'"{text}"' for text in suggestions]
    advice = f" -> {', '.join(shown)}" if shown else ""
    return printable(f"{checked.name}:{line}:{column}: {before}[{word}]{after}{advice}")
