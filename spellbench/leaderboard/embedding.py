"""The leaderboard between two markers of a Markdown file, such as the README."""

import re
from collections.abc import Sequence
from pathlib import Path

from ..exceptions import InputError
from ..results.result import Result
from ..text.files import read_text, write_atomically
from ..text.rewriting import write_back
from .answer import FAMILIES, answer_from
from .answer_views import as_markdown, picture
from .ranking import rankings
from .rendering import render

_MARKED = re.compile(
    r"<!-- leaderboard -->(?P<line_end>\r?\n)(?:<!-- answer:(?P<picture>[^>\n]*)-->\r?\n)?"
    r"(?P<content>.*?)<!-- /leaderboard -->",
    re.DOTALL,
)
_BELOW_THE_FILE = re.compile(r"(?:\w[\w.-]*/)*\w[\w.-]*\.svg")


def write_into(path: Path, entries: Sequence[Result], metric: str | None, summary: bool) -> None:
    """A comment after the first marker asks for the answer in place of the tables, and names its picture."""
    text = read_text(path)
    if not (found := _MARKED.search(text)):
        raise InputError(f"{path}: needs the lines <!-- leaderboard --> and <!-- /leaderboard -->")
    if found["picture"] is None:
        content = render(rankings(entries, metric), "markdown", summary)
    else:
        content = _answer_with_picture(path, entries, found["picture"].strip())
    content = content.replace("\n", found["line_end"])
    write_back(str(path), text, text[: found.start("content")] + content + text[found.end("content") :], None)


def _answer_with_picture(path: Path, entries: Sequence[Result], link: str) -> str:
    if not _BELOW_THE_FILE.fullmatch(link):
        raise InputError(
            f"{path}: the answer's picture must be in or below this folder, as in <!-- answer: a/b.svg -->"
        )
    if not (comparisons := answer_from(entries, with_others=False).main):
        systems = ", ".join(name for names in FAMILIES.values() for name in names)
        raise InputError(f"{path}: the answer needs a current record of one of {systems}")
    file = path.parent / link
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{file}: cannot write the picture here ({error.strerror})") from error
    write_atomically(file, picture(comparisons))
    return f"{as_markdown(comparisons)}\n\n![Correction F1 against speed, for each set of the table]({link})\n"
