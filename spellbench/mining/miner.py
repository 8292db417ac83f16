"""The errors that the commits of one repository mended, and clean sentences from the same files.

Every diff is scanned for single words that were replaced. Only where one looks like a slip is the document parsed.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import islice
from random import Random
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from ..progress import progress_bar
from ..text.edits import Edit, apply_edits
from ..text.sentences import Sentence, is_capitalised
from .history import BlobReader, FileChange, Hunk, Repository
from .prose import Document
from .slips import Slips

_LARGEST_HUNK = 20_000  # characters; a longer one rewrites, and does not mend
_MOST_EDITS = 2  # of a sentence
_RENAMING = 3  # places at which one commit makes the same change
_PHRASE = 5  # words, by which text is recognised in earlier commits
_CODE_BESIDE = "/\\@=_"
_UNSEEN = 2**37  # later than any commit, in seconds
_Phrase = tuple[str, ...]


class _Replacement(NamedTuple):
    """Of one word by another, as the diff shows it."""

    typed: str
    meant: str
    around: tuple[_Phrase, _Phrase]  # up to two words on each side
    phrases: list[_Phrase]  # before the word, across it and after it


@dataclass
class Mined:
    """A pair. The fields after `edits` say where it is from."""

    source: str
    target: str
    edits: list[Edit]
    repository: str
    commit: str
    file: str
    date: str
    written: str | None = None  # when the history first has its words; None if that cannot be told
    clean: list["Mined"] = field(default_factory=list)  # sentences of the same file that no commit mended

    @property
    def kind(self) -> str:
        return self.edits[0].type if self.edits else "clean"


class _Found(NamedTuple):
    pair: Mined
    replacements: list[_Replacement]
    commit_number: int  # 0 is the newest
    blob: str


class Miner:
    def __init__(self, repository: Repository, slips: Slips, clean: int) -> None:
        """`clean` sentences go with each error."""
        self._repository, self._slips, self._language, self._clean = repository, slips, slips.language, clean
        self._found: list[_Found] = []
        # By what stands around a place: each change of it, as the number of its commit, the old word and the new.
        self._changed: dict[tuple[_Phrase, _Phrase], set[tuple[int, str, str]]] = defaultdict(set)
        self._places: dict[tuple[int, str, str], set[int]] = defaultdict(set)  # of each such change
        self._first_written: dict[_Phrase, int] = {}

    def mine(self) -> list[Mined]:
        """The newest first."""
        numbers = {commit: number for number, commit in enumerate(self._repository.commits())}
        with self._repository.blobs() as blobs:
            with progress_bar(f"mining {self._repository.name}", len(numbers), "commits") as bar:
                for change in self._repository.changes(numbers):
                    self._date_phrases(change)
                    self._read(change, numbers[change.commit], blobs)
                    bar.update(numbers[change.commit] + 1 - bar.done)
            kept, used = self._sound_ones(), {found.pair.source for found in self._found}
            used |= {found.pair.target for found in self._found}
            with progress_bar(f"reading {self._repository.name}", len(kept), "errors") as bar:
                for found in kept:
                    found.pair.written = self._written(found)
                    found.pair.clean = self._clean_ones(found, blobs, used)
                    bar.update()
        return [found.pair for found in kept]

    def _read(self, change: FileChange, number: int, blobs: BlobReader) -> None:
        versions: list[Document] = []
        for hunk in change.hunks:
            replacements = list(self._replacements(hunk))
            for nth, (typed, meant, around, _) in enumerate(replacements):
                self._changed[around].add(made := (number, typed.lower(), meant.lower()))
                self._places[made].add(hash((hunk.removed, nth)))  # a copy of the same lines is no other place
            if slips := {(r.typed, r.meant): r for r in replacements if self._slips.kind_of(r.typed, r.meant)}:
                versions = versions or [self._document(change.file, blobs.text(blob)) for blob in change[3:5]]
                old, new = versions[0].sentences_at(hunk.old_lines), versions[1].sentences_at(hunk.new_lines)
                for source, edits in self._mended(old, new):
                    own = [slips.get((source[start:end], meant)) for start, end, meant, _ in edits]
                    if any(own):
                        where = self._repository.name, change.commit, change.file, _date(change.time)
                        pair = Mined(source, apply_edits(source, edits), edits, *where)
                        self._found.append(found := _Found(pair, list(filter(None, own)), number, change.new_blob))
                        for phrase in (phrase for replacement in found.replacements for phrase in replacement.phrases):
                            self._first_written.setdefault(phrase, _UNSEEN)

    def _document(self, name: str, text: str) -> Document:
        return Document(name, text, self._language, self._slips.knows)

    def _replacements(self, hunk: Hunk) -> Iterator[_Replacement]:
        if not hunk.removed or len(hunk.removed) + len(hunk.added) > _LARGEST_HUNK:
            return
        old, new = hunk.removed.split(), hunk.added.split()
        for operation, start, end, new_start, new_end in Levenshtein.opcodes(old, new).as_list():
            if operation != "replace" or end - start != new_end - new_start or end - start > _MOST_EDITS:
                continue
            for at, other in zip(range(start, end), range(new_start, new_end), strict=True):
                ours, theirs = (self._language.sentence(chunk) for chunk in (old[at], new[other]))
                if len(places := _differing_words(ours, theirs)) == 1:
                    around = tuple(old[max(0, at - 2) : at]), tuple(old[at + 1 : at + 3])
                    firsts = (at - _PHRASE, min(max(0, at - _PHRASE // 2), len(old) - _PHRASE), at + 1)
                    phrases = [tuple(old[n : n + _PHRASE]) for n in firsts if 0 <= n <= len(old) - _PHRASE]
                    yield _Replacement(ours.pieces[places[0]].text, theirs.pieces[places[0]].text, around, phrases)

    def _mended(self, old: Sequence[Sentence], new: Sequence[Sentence]) -> Iterator[tuple[str, list[Edit]]]:
        """The sentences in which nothing changed but slips of one kind."""
        same = {sentence.text for sentence in old} & {sentence.text for sentence in new}
        for source in (sentence for sentence in old if sentence.text not in same):
            for target in (sentence for sentence in new if sentence.text not in same):
                edits = [self._edit(source, target, at) for at in _differing_words(source, target)[: _MOST_EDITS + 1]]
                kinds = {edit.type for edit in edits}
                is_slip = len(kinds) == 1 and "" not in kinds and len(edits) <= _MOST_EDITS
                if is_slip and apply_edits(source.text, edits) == target.text:
                    yield source.text, edits
                    break

    def _edit(self, source: Sentence, target: Sentence, at: int) -> Edit:
        """Its type is empty if it mends no slip."""
        (start, end), typed, meant = source.span(at), source.pieces[at].text, target.pieces[at].text
        before, after = source.text[max(0, start - 2) : start].rjust(2), source.text[end : end + 2].ljust(2)
        is_code = (
            before[1] in _CODE_BESIDE + "."
            or after[0] in _CODE_BESIDE + "("
            or (after[0] == "." and after[1].isalnum())
        )
        is_mentioned = before[1] in "\"“'‘" and after[0] in "\"”'’"
        is_name = source.looks_like_name(at) and is_capitalised(meant)
        kind = None if is_code or is_mentioned or is_name else self._slips.kind_of(typed, meant)
        return Edit(start, end, meant, kind or "")

    def _date_phrases(self, change: FileChange) -> None:
        """Commits come newest first, so this one may be where the text of an error that was found was written."""
        for hunk in change.hunks if self._first_written else ():
            words = hunk.added.split()
            for phrase in self._first_written.keys() & zip(*(words[at:] for at in range(_PHRASE)), strict=False):
                self._first_written[phrase] = min(self._first_written[phrase], change.time)

    def _written(self, found: _Found) -> str | None:
        times = [self._first_written[phrase] for replacement in found.replacements for phrase in replacement.phrases]
        return _date(min(times)) if min(times, default=_UNSEEN) < _UNSEEN else None

    def _sound_ones(self) -> list[_Found]:
        sources = {found.pair.source for found in self._found}
        kept: dict[str, _Found] = {}
        for found in self._found:
            # A target that another commit mended further had another error.
            if found.pair.target not in sources and not any(self._is_doubtful(found, r) for r in found.replacements):
                kept.setdefault(found.pair.source, found)
        return list(kept.values())

    def _is_doubtful(self, found: _Found, replacement: _Replacement) -> bool:
        """Whether it is part of a renaming, was changed again, or takes an earlier change back."""
        typed, meant = replacement.typed.lower(), replacement.meant.lower()
        is_repeated = len(self._places[found.commit_number, typed, meant]) >= _RENAMING
        if is_repeated and not self._slips.is_listed(typed, meant):
            return True
        return any(
            old == meant and (number < found.commit_number or new == typed)
            for number, old, new in self._changed[replacement.around]
        )

    def _clean_ones(self, found: _Found, blobs: BlobReader, used: set[str]) -> list[Mined]:
        """Of the file as the commit left it. `used` gains them."""
        pair = found.pair
        sentences = self._document(pair.file, blobs.text(found.blob)).some_sentences(Random(pair.source))
        unused = (s.text for s in sentences if s.text not in used and not self._was_mended_later(s.text, found))
        texts = list(dict.fromkeys(islice(unused, self._clean)))
        used.update(texts)
        return [Mined(text, text, [], pair.repository, pair.commit, pair.file, pair.date) for text in texts]

    def _was_mended_later(self, text: str, found: _Found) -> bool:
        words = text.split()
        for at in range(len(words)):
            around = tuple(words[max(0, at - 2) : at]), tuple(words[at + 1 : at + 3])
            if any(n < found.commit_number and old in words[at].lower() for n, old, _ in self._changed.get(around, ())):
                return True
        return False


def _differing_words(first: Sentence, second: Sentence) -> list[int]:
    """No positions unless the two differ in words alone."""
    if len(first.pieces) != len(second.pieces):
        return []
    places = [at for at, (a, b) in enumerate(zip(first.pieces, second.pieces, strict=True)) if a.text != b.text]
    return places if all(at in first.checked_positions and at in second.checked_positions for at in places) else []


def _date(time: int) -> str:
    return datetime.fromtimestamp(min(max(time, 0), _UNSEEN), UTC).date().isoformat()
