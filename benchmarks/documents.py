"""Whole documents with the errors that they really had, for the benchmarks of `spellbench check`.

The repositories are those of en-docs, on the same sides of the split. `$CLONES` holds each as OWNER+NAME/repo.
"""

import json
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import yaml

from spellbench.exceptions import InputError
from spellbench.markup.syntaxes import passages_of, syntax_of
from spellbench.text.files import package_file, read_lines

from .samples import error_set, kept_back_articles

_SHARE_OF_HISTORY = 0.6  # of a repository's commits are made; many errors are then written and not yet mended
_WORDS = range(200, 8000)  # of a document
_LEAST_ENGLISH = 0.025  # the share of "the"; some repositories hold translations


class Text(NamedTuple):
    name: str  # its ending says its syntax
    text: str
    words: int


def prose_words(text: str, name: str) -> list[str]:
    chunks = (chunk for passage in passages_of(text, name, None) for chunk in passage.text.split())
    return [chunk for chunk in chunks if any(map(str.isalpha, chunk))]


def technical_documents(split: str, words_of_each: int) -> Iterator[Text]:
    """A random choice from each repository, which is always the same, and of which a smaller one is the start."""
    pairs = read_lines(Path(os.environ["SPELLBENCH_DATA"], "errors", "en-docs-nonword", f"{split}.jsonl"))
    wanted = {json.loads(line)["repository"] for line in pairs}
    source = yaml.safe_load(package_file("spellbench.conf", "source/en-docs.yaml").read_bytes())
    for origin in next(iter(source["files"].values()))["from"]:
        words = 0
        for document in _documents(origin) if origin["repository"] in wanted else ():
            yield document
            if (words := words + document.words) >= words_of_each:
                break


def _documents(origin: dict[str, Any]) -> Iterator[Text]:
    name, folders = origin["repository"], origin.get("paths", [])

    def git(*arguments: str) -> str:
        clone = Path(os.environ["CLONES"], name.replace("/", "+"), "repo")
        return subprocess.run(["git", "-C", clone, *arguments], capture_output=True).stdout.decode(errors="replace")

    commits = git("rev-list", "--first-parent", "--reverse", origin["commit"]).split()
    commit = commits[int(_SHARE_OF_HISTORY * len(commits))]
    folders = tuple(folder for folder in ([folders] if isinstance(folders, str) else folders) if "*" not in folder)
    files = git("ls-tree", "-r", "-z", "--name-only", commit).split("\0")
    files = [file for file in files if syntax_of(file) in ("markdown", "rst") and file.startswith(folders or "")]
    Random(1).shuffle(files)
    for file in files:
        try:
            words = prose_words(text := git("show", f"{commit}:{file}"), file)
        except InputError:
            continue
        if len(words) in _WORDS and words.count("the") >= _LEAST_ENGLISH * len(words):
            yield Text(f"{name}/{file}", text, len(words))


def web_text(split: str) -> Iterator[Text]:
    """CWEB with its real-word errors. Its sentences are in no order, so 25 of them stand for a page."""
    errors = error_set("en-cweb-realword")
    pairs = errors.tuning if split == "train" else errors.test
    for start in range(0, len(pairs), 25):
        text = "\n\n".join(pair.source for pair in pairs[start : start + 25])
        yield Text(f"CWEB/{split}-{start}.txt", text, len(prose_words(text, "page.txt")))


def encyclopaedia() -> Iterator[Text]:
    """Articles of en-wiki that no model is fitted on. They bring rare words, and words of other languages."""
    for article in kept_back_articles().tuning.documents[:120]:
        yield Text(f"{article.name}.txt", text := "\n\n".join(article.texts), len(text.split()))
