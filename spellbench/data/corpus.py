"""Clean text, as documents of sentences."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import repeat
from typing import Any, Self, TypeVar

from ..languages.language import Language
from ..storage.cache import cached
from ..storage.parts import Part
from ..text.sentences import Sentence

P = TypeVar("P", bound=Part)


@dataclass(frozen=True)
class Document:
    """`annotations` holds the CoNLL-U rows of each sentence, for a document that came with them."""

    name: str
    texts: list[str]
    annotations: list[str] | None = None

    def select(self, indices: list[int] | range, name: str | None = None) -> "Document":
        annotations = self.annotations and [self.annotations[index] for index in indices]
        return Document(name or self.name, [self.texts[index] for index in indices], annotations)


@dataclass(frozen=True)
class Corpus:
    name: str
    documents: list[Document]
    language: Language

    def __len__(self) -> int:
        return sum(len(document.texts) for document in self.documents)

    def texts(self) -> Iterator[str]:
        for document in self.documents:
            yield from document.texts

    def sentences(self) -> Iterator[Sentence]:
        for document in self.documents:
            for text in document.texts:
                yield self.language.sentence(text, document.name)

    def annotations(self) -> Iterator[str | None]:
        """CoNLL-U rows or None, in step with `sentences`."""
        for document in self.documents:
            yield from document.annotations or repeat(None, len(document.texts))

    def with_documents(self, documents: list[Document]) -> Self:
        return replace(self, documents=[document for document in documents if document.texts])

    def derive(self, kind: type[P], **settings: Any) -> P:
        """`kind.build(self, **settings)`, cached by this text, the settings and the code of `kind`.

        Settings are JSON values, or objects with a `fingerprint`.
        """
        return cached(kind, [self, settings], lambda: kind.build(self, **settings))

    @cached_property
    def fingerprint(self) -> str:
        content = hashlib.sha256(self.language.text_fingerprint.encode())
        for document in self.documents:
            content.update("\0".join([*document.texts, *(document.annotations or []), "\0"]).encode())
        return content.hexdigest()[:24]
