"""Errors that put one real word in place of another."""

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache
from random import Random

from rapidfuzz.distance import OSA

from ..analysis.analyser import Analysis
from ..exceptions import InputError
from ..text.files import read_word_sets
from ..text.sentences import Sentence
from .kind import ErrorKind

_SHORTEST_WORD = 2  # any letter is one edit from any other
_SHORTEST_CONTENT_WORD = 3
_SEARCHED_IN_BULK = 20_000  # the most frequent words; one search for all is far faster than one for each
_TELLING = ("NOUN", "VERB")  # another adjective or adverb mostly changes the sense without spoiling it
_LEAST_FIT = 0.2  # how often a wrong word must have these neighbours, against the right word
_NEAR_SYNONYMS = 0.11  # words whose topics are this alike can often stand for each other


def _grouped(forms: Iterable[str], key: Callable[[str], str]) -> dict[str, list[str]]:
    groups = defaultdict(list)
    for form in forms:
        groups[key(form)].append(form)
    return dict(groups)


class Replacement(ErrorKind):
    """A subclass says which words may be confused with a form, and perhaps which of them fit a place."""

    def prepare(self) -> None:
        self._options = cache(lambda form: self.resources.real_words(form, self.confusable(form)))

    def confusable(self, form: str) -> Iterable[str]:
        raise NotImplementedError

    def fitting(self, sentence: Sentence, position: int, options: list[str]) -> list[str]:
        return options

    def wrong_text(self, sentence: Sentence, position: int, rng: Random) -> str | None:
        options = self._options(sentence.forms[position])
        options = options and self.fitting(sentence, position, options)
        return self.resources.lexicon.spelling_of(rng.choice(options)) if options else None


class RealWord(Replacement):
    def prepare(self) -> None:
        super().prepare()
        lexicon = self.resources.lexicon
        lexicon.neighbours(lexicon.forms[:_SEARCHED_IN_BULK], self.resources.distance)

    def confusable(self, form: str) -> Iterable[str]:
        lexicon, distance = self.resources.lexicon, self.resources.distance
        shortest = max(_SHORTEST_WORD, 2 * distance)
        if len(lexicon.language.writing.to_letters(form)) < shortest:
            return []
        near = lexicon.neighbours([form], distance)[0].tolist()
        return [lexicon.forms[word] for word in near if len(lexicon.letters[word]) >= shortest]


class _Analysed(Replacement):
    def prepare(self) -> None:
        super().prepare()
        self.resources.analyser.require_tagger("this kind of error")
        self.usual, self.is_content = self.resources.usual, cache(self._is_content)
        self._last: tuple[Sentence, list[Analysis]] | None = None

    def _is_content(self, form: str) -> bool:
        """Very short words and those that no dictionary has are mostly abbreviations and fragments."""
        resources = self.resources
        return (
            form in self.usual
            and self.usual[form].is_content
            and len(resources.language.writing.to_letters(form)) >= _SHORTEST_CONTENT_WORD
            and (not resources.language.simplemma or resources.analyser.knows(resources.lexicon.spelling_of(form)))
        )

    def fitting(self, sentence: Sentence, position: int, options: list[str]) -> list[str]:
        """The options were chosen for the form's usual reading, so it must have that one here."""
        if self._last is None or self._last[0] is not sentence:
            self._last = sentence, self.resources.analyser.analyse([sentence])[0]
        return options if self._last[1][position] == self.usual[sentence.forms[position]] else []


class Semantic(_Analysed, RealWord):
    """A malapropism: a neighbour of another lemma that can play every grammatical role of the right word."""

    def prepare(self) -> None:
        super().prepare()
        resources = self.resources
        self._roles = cache(lambda form: resources.analyser.roles(form, self.usual[form]))
        self._root = cache(lambda form: resources.language.rewrite("roots.txt", self.usual[form].lemma))
        self._shares = cache(resources.neighbour_shares)

    def confusable(self, form: str) -> Iterable[str]:
        if not self.is_content(form) or self.usual[form].pos not in _TELLING or not self._roles(form):
            return []
        return [
            other
            for other in super().confusable(form)
            if other in self.usual
            and self.usual[other].pos == self.usual[form].pos
            and self.is_content(other)
            and self._roles(form) <= self._roles(other)
            and self._root(other) != self._root(form)
            and not self.resources.are_variants(self.usual[form].lemma, self.usual[other].lemma)
            and not self._are_near_synonyms(form, other)
        ]

    def _are_near_synonyms(self, *forms: str) -> bool:
        """Of a word that only the dictionary has, the corpus can tell nothing."""
        resources = self.resources
        if not all(form in resources.corpus_lexicon for form in forms):
            return False
        return resources.company.similarity(*(resources.vocabulary.index[form] for form in forms)) >= _NEAR_SYNONYMS

    def fitting(self, sentence: Sentence, position: int, options: list[str]) -> list[str]:
        # Tags say nothing of articles, agreement or the preposition that a word takes; the corpus does.
        around = self.resources.classes_around(sentence, position)

        def shares(form: str) -> list[float]:
            return [side.get(near, 0) for side, near in zip(self._shares(form), around, strict=True)]

        least = [_LEAST_FIT * share for share in shares(sentence.forms[position])]
        attested = self.resources.corpus_lexicon
        options = [form for form in options if form not in attested or all(map(operator.gt, shares(form), least))]
        return options and super().fitting(sentence, position, options)


class SameClass(_Analysed):
    """Ostrogonac's protocol: any content word of the same morphological class and another lemma."""

    _POOL = 200

    def prepare(self) -> None:
        super().prepare()
        self._by_class = _grouped(self.usual, lambda form: self.usual[form].tag)

    def confusable(self, form: str) -> Iterable[str]:
        if not self.is_content(form):
            return []
        # A class can have thousands of words, so each form has its sample.
        analysis, members = self.usual[form], self._by_class[self.usual[form].tag]
        pool = Random(form).sample(members, min(self._POOL, len(members)))
        return [other for other in pool if self.is_content(other) and self.usual[other].lemma != analysis.lemma]


class Inflection(_Analysed):
    """Another form of the same lemma and part of speech."""

    def prepare(self) -> None:
        super().prepare()
        self._by_lemma = _grouped(self.usual, lambda form: self.usual[form].lemma)

    def confusable(self, form: str) -> Iterable[str]:
        if not self.is_content(form):
            return []
        analysis = self.usual[form]
        return [
            f
            for f in self._by_lemma[analysis.lemma]
            if self.usual[f].pos == analysis.pos and self.usual[f].tag != analysis.tag
        ]


class ConfusionSet(Replacement):
    def __init__(self, path: str | None = None, encoding: str | None = None) -> None:
        if path is None:
            raise InputError("this kind of error needs a file with a set on each line: set errors.sets")
        self._sets = read_word_sets(path, encoding)

    def prepare(self) -> None:
        super().prepare()
        self._others: dict[str, list[str]] = defaultdict(list)
        for words in self._sets:
            forms = list(map(self.resources.language.normalise, words))
            for form in forms:
                self._others[form] += forms

    def confusable(self, form: str) -> Iterable[str]:
        return dict.fromkeys(self._others.get(form, ()))


class Homophone(ConfusionSet):
    """From the language's `homophones.txt`, or without one, near words with the same phonetic code."""

    def __init__(self) -> None:
        self._sets = []

    def prepare(self) -> None:
        language = self.resources.language
        self._sets = [line.split() for line in language.lines("homophones.txt")]
        if not self._sets and not language.rules("phonetics.txt"):
            raise InputError(f"homophones need a homophones.txt or phonetics.txt, which language={language.code} lacks")
        super().prepare()
        self._by_sound = {} if self._sets else _grouped(self.resources.lexicon.forms, language.phonetic_code)

    def confusable(self, form: str) -> Iterable[str]:
        if self._sets:
            return super().confusable(form)
        alike = self._by_sound.get(self.resources.language.phonetic_code(form), ())
        return [other for other in alike if len(other) >= _SHORTEST_WORD and OSA.distance(form, other) <= 2]
