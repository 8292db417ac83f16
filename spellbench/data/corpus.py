"""Clean text, as documents of sentences."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, repeat
from typing import Any, Self, TypeVar

from ..languages.language import Language
from ..progress import progress_bar
from ..storage.cache import cached
from ..storage.parts import Part
from ..text.sentences import Sentence

P = TypeVar("P", bound=Part)
_OPENING = 500  # sentences, by which the script is judged


@dataclass(frozen=True)
class Document:
    """`annotations` holds the CoNLL-U rows of each sentence. A long document is read as several that continue it."""

    name: str
    texts: list[str]
    annotations: list[str] | None = None
    continues: bool = False

    def select(self, indices: Sequence[int]) -> "Document":
        annotations = self.annotations and [self.annotations[index] for index in indices]
        return Document(self.name, [self.texts[index] for index in indices], annotations)


def whole_documents(pieces: Iterable[Document]) -> list[Document]:
    documents: list[Document] = []
    for piece in pieces:
        if not piece.continues:
            documents.append(piece)
            continue
        documents[-1].texts.extend(piece.texts)
        if documents[-1].annotations is not None:
            documents[-1].annotations.extend(piece.annotations or [])
    return documents


@dataclass(frozen=True)
class Streamed:
    """Documents that are read anew for each pass, so that they need not fit in memory."""

    read: Callable[[], Iterable[Document]]

    def __iter__(self) -> Iterator[Document]:
        return iter(self.read())


@dataclass
class Survey(Part):
    """What one pass over a corpus tells."""

    sizes: list[int]  # of the documents, in sentences
    fingerprint: str
    is_in_script: bool


@dataclass(frozen=True)
class Surveyed:
    """Documents whose survey under `language` is known. A model that finds its parts in the cache never reads them."""

    read: Callable[[], list[Document]]
    language: Language
    survey: Survey

    def __iter__(self) -> Iterator[Document]:
        return iter(self.read())


@dataclass(frozen=True)
class Corpus:
    name: str
    documents: Iterable[Document]  # a list, `Streamed` or `Surveyed`
    language: Language

    def __len__(self) -> int:
        return sum(self.sizes)

    def texts(self) -> Iterator[str]:
        """Yield the text of each sentence, in order."""
        for document in self.documents:
            yield from document.texts

    def sentences(self) -> Iterator[Sentence]:
        """Yield each sentence with its tokens, in order."""
        for document in self.documents:
            for text in document.texts:
                yield self.language.sentence(text, document.name)

    def batches(self, description: str) -> Iterator[list[Sentence]]:
        """The sentences, under a progress bar."""
        sentences = self.sentences()
        with progress_bar(description, len(self), "sentences") as bar:
            while batch := list(islice(sentences, 256)):
                yield batch
                bar.update(len(batch))

    def annotations(self) -> Iterator[str | None]:
        """CoNLL-U rows or None, in step with `sentences`."""
        for document in self.documents:
            yield from document.annotations or repeat(None, len(document.texts))

    def with_documents(self, documents: Iterable[Document]) -> Self:
        return replace(self, documents=[document for document in documents if document.texts])

    def derive(self, kind: type[P], **settings: Any) -> P:
        """`kind.build(self, **settings)`, cached by this text, the settings and the code of `kind`.

        Args:
            kind: a subclass of `Part`.
            **settings: JSON values, or objects with a `fingerprint`.

        Returns:
            The part, from the cache if it is there.
        """
        return cached(kind, [self, settings], lambda: kind.build(self, **settings))

    @property
    def sizes(self) -> list[int]:
        """Of the documents, in sentences."""
        return self.survey.sizes

    @property
    def fingerprint(self) -> str:
        return self.survey.fingerprint

    @cached_property
    def survey(self) -> Survey:
        if isinstance(self.documents, Surveyed) and self.documents.language is self.language:
            return self.documents.survey
        opening: list[str] = []
        sizes: list[int] = []
        texts, annotations = hashlib.sha256(self.language.text_fingerprint.encode()), hashlib.sha256()
        for document in self.documents:
            sizes.append(len(document.texts) + (sizes.pop() if document.continues else 0))
            opening += document.texts[: _OPENING - len(opening)]
            texts.update("\0".join([*document.texts, ""]).encode())
            annotations.update("\0".join([*(document.annotations or []), ""]).encode())
        texts.update(annotations.digest() + repr(sizes).encode())
        return Survey(
            sizes, texts.hexdigest()[:24], self.language.first_in_other_script(list(enumerate(opening))) is None
        )


def no_text(language: Language) -> Corpus:
    return Corpus("none", [], language)
