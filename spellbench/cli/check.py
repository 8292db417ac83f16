import json
import sys
from argparse import Namespace

from ..commands.check import Checker
from ..reporting.console import log_to_terminal
from ..text.decoding import decode
from ..text.display import printable
from ..text.files import LINE_END, read_text
from ..text.tidying import check_line, check_words

_CONTEXT = 30  # characters on each side
FORMAT = 1


def main(options: Namespace) -> int:
    log_to_terminal()
    if options.file == "-":
        name, text = "<stdin>", "".join(decode(sys.stdin.buffer, "<stdin>", options.encoding))
    else:
        name, text = options.file, read_text(options.file, options.encoding)
    for number, written in enumerate(LINE_END.split(text), 1):  # before the minute that fitting may take
        check_line(written, f"{name}:{number}")
        check_words(written, f"{name}:{number}")
    checker = Checker(options.model, options.set, options.threshold, options.config_dir)
    checker.warn_of_other_script(text, name)
    if options.fix:
        sys.stdout.buffer.write(checker.fix(text, name).encode())  # as bytes, so that line ends stay as they are
    elif options.json:
        findings = [finding._asdict() for finding in checker.check(text, name)]
        print(json.dumps({"format": FORMAT, "file": name, "findings": findings}, ensure_ascii=False, indent=1))
    else:
        for line, column, start, end, word, suggestions, _, _ in checker.check(text, name):
            before = text[max(0, start - _CONTEXT, start - column + 1) : start]
            after = text[end : end + _CONTEXT].partition("\n")[0]
            advice = f" -> {', '.join(suggestions)}" if suggestions else ""
            print(printable(f"{name}:{line}:{column}: {before}[{word}]{after}{advice}"))
    return 0
