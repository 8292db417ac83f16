"""Plain text, with a paragraph on each line and an empty line between documents."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence

from ..fetching import Fetched
from .tables import revisions_in, single_spaced

_ARTICLE = re.compile(r'<doc id="(?P<page>\d+)"[^\n]*\n(?P<body>.*?)</doc>', re.DOTALL)
_SHORTEST_PARAGRAPH = 8  # words; titles and headings have fewer


def as_documents(texts: Iterable[str]) -> Iterator[str]:
    separator = ""
    for text in texts:
        if paragraphs := [paragraph for line in text.splitlines() if (paragraph := single_spaced(line))]:
            yield separator + "\n".join(paragraphs) + "\n"
            separator = "\n"


def wikipedia(dumps: list[Fetched], errors: Sequence[Fetched] = ()) -> Iterator[str]:
    """WikiExtractor's output, without the pages that the `errors` were found in."""
    tested = {revision.page for file in errors for revision in revisions_in(file)}
    articles = (article for dump in dumps for article in _ARTICLE.finditer(dump.text()))
    bodies = (article["body"].split("\n") for article in articles if article["page"] not in tested)
    return as_documents("\n".join(line for line in body if len(line.split()) >= _SHORTEST_PARAGRAPH) for body in bodies)


def articles(files: list[Fetched]) -> Iterator[str]:
    """A file for each, with a sentence on each line. Headings open with ==."""
    lines = (file.text().split("\n") for file in files)
    return as_documents("\n".join(line for line in of_file if not line.startswith("==")) for of_file in lines)


def books(files: list[Fetched]) -> Iterator[str]:
    """A document for each file. Those that are not clean UTF-8 are left out."""
    texts = (file.read().decode("utf-8-sig", errors="replace") for file in files)
    return as_documents(text for text in texts if "\N{REPLACEMENT CHARACTER}" not in text)


def news_articles(days: list[Fetched]) -> Iterator[str]:
    """From zipped JSON lists of articles. One that ran twice counts once."""
    lists = (
        json.loads(content)
        for day in days
        for name, content in day.members().items()
        if name.endswith(".json") and "MACOSX" not in name
    )
    return as_documents(dict.fromkeys(article["content"] for articles in lists for article in articles))


def tagged_text(archives: list[Fetched], members: str, before_tag: str) -> Iterator[str]:
    """The words of a zipped corpus in which a tag follows each. `members` is a pattern for the files' names."""
    [archive] = archives
    tagged_word = re.compile(rf"(\S+){re.escape(before_tag)}\S+")
    chosen = (content for name, content in sorted(archive.members().items()) if re.search(members, name))
    return as_documents(tagged_word.sub(r"\1", content.decode(errors="replace")) for content in chosen)
