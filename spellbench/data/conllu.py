"""CoNLL-U, as far as spellbench needs it: text, word annotation and basic trees."""

import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from ..exceptions import InputError
from ..text.files import stream_lines
from ..text.sentences import Sentence
from ..text.tidying import check_length, tidy
from ..text.tokens import Kind

ROOT = -1
_NEW_DOCUMENT = re.compile(r"#\s*newdoc\b")
_ID, _HEAD = re.compile(r"[0-9]{1,6}(?:[-.][0-9]{1,6})?"), re.compile(r"[0-9]{1,6}|_")
CONTENT_POS = frozenset({"NOUN", "VERB", "ADJ", "ADV"})


class Word(NamedTuple):
    """`head` counts from 0, is `ROOT` for the root, and None without a tree."""

    start: int
    end: int
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: int | None


class Block(NamedTuple):
    """One sentence. Its rows stay one string, a tenth of the memory of parsed words."""

    text: str
    rows: str
    opens_document: str | None
    line: int


def read_conllu(path: Path, encoding: str | None = None) -> Iterator[Block]:
    rows: list[str] = []
    document = None
    for number, line in enumerate(chain(stream_lines(path, encoding), [""]), 1):
        if _NEW_DOCUMENT.match(line):
            document = line.partition("=")[2].strip() or f"{path.name}:{number}"
        elif line.startswith("#"):
            continue
        elif line.strip():
            _check_row(line, f"{path}:{number}")
            if line.startswith("1\t") and any(row.startswith("1\t") for row in rows):
                raise InputError(f"{path}:{number}: the word ids start again, but no empty line ended the sentence")
            rows.append(line)
        elif rows:
            joined = tidy("\n".join(rows))
            text, words = parse_rows(joined)
            check_length(text, f"{path}:{number - len(rows)}")
            if not words:
                raise InputError(f"{path}:{number - len(rows)}: this CoNLL-U sentence has no words")
            yield Block(text, joined, document, number - len(rows))
            rows, document = [], None


def _check_row(line: str, place: str) -> None:
    fields = line.split("\t")
    if len(fields) != 10:
        raise InputError(f"{place}: a CoNLL-U row has 10 tab-separated fields, this one has {len(fields)}")
    if not _ID.fullmatch(fields[0]):
        raise InputError(f"{place}: '{fields[0]}' is not a CoNLL-U word id")
    if not _HEAD.fullmatch(fields[6]):
        raise InputError(f"{place}: '{fields[6]}' is not a CoNLL-U head")


def parse_rows(rows: str) -> tuple[str, list[Word]]:
    """The sentence's text and its words. The words of a multiword token all get that token's span."""
    text = ""
    words = []
    start = end = multiword_until = 0
    for row in rows.split("\n"):
        number, form, lemma, upos, xpos, feats, head, _, _, misc = row.split("\t")
        if "." in number:  # an empty node is not in the text
            continue
        first, _, last = number.partition("-")
        if last or int(first) > multiword_until:
            start, end = len(text), len(text) + len(form)
            text += form if "SpaceAfter=No" in misc.split("|") else form + " "
        if last:
            multiword_until = int(last)
        else:
            words.append(Word(start, end, lemma, upos, xpos, feats, None if head == "_" else int(head) - 1))
    return text.rstrip(), words


def words_of_tokens(sentence: Sentence, words: list[Word]) -> list[int]:
    """For each of our tokens, the index of the word that it stands for.

    Where a token covers several words (clitics, contractions) that is the content word, or else the longest.
    """

    def weight(index: int) -> tuple[bool, int]:
        word = words[index]
        return word.upos in CONTENT_POS or word.upos == "PROPN", word.end - word.start

    chosen = []
    first = 0
    for token in sentence.tokens:
        while first < len(words) - 1 and words[first].end <= token.start:
            first += 1
        last = first + 1
        while last < len(words) and words[last].start < token.end:
            last += 1
        chosen.append(max(range(first, last), key=weight))
    return chosen


def token_heads(sentence: Sentence, words: list[Word]) -> list[int] | None:
    """The words' tree carried over to our tokens, or None if they have no tree."""
    if not words or any(word.head is None or word.head >= len(words) for word in words):
        return None
    word_of = words_of_tokens(sentence, words)
    # Of the tokens that share a word ("well", "-", "known") the last that is a word heads the others.
    token_of = {word: at for at, word in enumerate(word_of)}
    token_of |= {word: at for at, word in enumerate(word_of) if sentence.tokens[at].kind is Kind.WORD}

    def head_of(position: int) -> int:
        word = word_of[position]
        if token_of[word] != position:
            return token_of[word]
        for _ in words:  # bounded, as a broken tree may have a cycle
            head = words[word].head
            if head is None or head == ROOT:
                break
            if head in token_of:
                return token_of[head]
            word = head
        return ROOT

    return [head_of(position) for position in range(len(word_of))]
