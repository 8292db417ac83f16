"""The kinds of error. Each offers wrong words for one place in a sentence."""

import random
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property

import regex

from ..analysis.analysed import AnalysedText
from ..analysis.analyser import Analyser, Analysis
from ..data.corpus import Corpus
from ..data.encoded import EncodedText
from ..data.lexicon import Lexicon, WordList
from ..text.sentences import Sentence

_SHORTEST_WORD = 2  # any letter is one edit from any other


class ErrorKind:
    """Wrong words come from the words that `corpus` has at least `min_count` times."""

    def __init__(self, corpus: Corpus, analyser: Callable[[], Analyser], min_count: int) -> None:
        self.corpus = corpus
        self.get_analyser = analyser
        self.text = corpus.derive(EncodedText)
        self.lexicon = Lexicon(WordList.from_text(self.text, min_count), corpus.language)

    def prepare(self, sentences: Sequence[Sentence]) -> None:
        """Called once with all the sentences, before any is corrupted."""

    def wrong_word(self, sentence: Sentence, position: int, rng: random.Random) -> str | None:
        raise NotImplementedError


class RealWord(ErrorKind):
    def prepare(self, sentences: Sequence[Sentence]) -> None:
        self.lexicon.neighbours([sentence.forms[at] for sentence in sentences for at in sentence.word_positions])

    def options(self, sentence: Sentence, position: int) -> list[int]:
        form = sentence.forms[position]
        if len(self.corpus.language.writing.to_letters(form)) < _SHORTEST_WORD:
            return []
        [near] = self.lexicon.neighbours([form])
        return [word for word in near.tolist() if len(self.lexicon.letters[word]) >= _SHORTEST_WORD]

    def wrong_word(self, sentence: Sentence, position: int, rng: random.Random) -> str | None:
        options = self.options(sentence, position)
        return self.lexicon.spellings[rng.choice(options)] if options else None


class Semantic(RealWord):
    """A content word for its neighbour of the same morphological class and another lemma."""

    def prepare(self, sentences: Sequence[Sentence]) -> None:
        super().prepare(sentences)
        analyser = self.get_analyser()
        analyser.require_tagger("this kind of error")
        analysed = self.corpus.derive(AnalysedText, analyser=analyser)
        self.typical = [analysed.typical_analysis(self.text.index[form]) for form in self.lexicon.forms]
        self._analyses = dict(zip((s.text for s in sentences), analyser.analyse(sentences), strict=True))

    def pool(self, sentence: Sentence, position: int, analysis: Analysis) -> list[int]:
        return super().options(sentence, position)

    def options(self, sentence: Sentence, position: int) -> list[int]:
        analysis = self._analyses[sentence.text][position]
        if not analysis.is_content:
            return []
        return [
            word
            for word in self.pool(sentence, position, analysis)
            if (other := self.typical[word]).is_content
            and (other.pos, other.tag) == (analysis.pos, analysis.tag)
            and other.lemma != analysis.lemma
            and self.lexicon.forms[word] != sentence.forms[position]
        ]


class SameClass(Semantic):
    """As `Semantic`, but the wrong word need not look like the right one."""

    def pool(self, sentence: Sentence, position: int, analysis: Analysis) -> list[int]:
        return self._by_class[analysis.tag]

    @cached_property
    def _by_class(self) -> dict[str, list[int]]:
        by_class = defaultdict(list)
        for word, analysis in enumerate(self.typical):
            by_class[analysis.tag].append(word)
        return by_class


class NonWord(ErrorKind):
    """One random edit whose result neither the text nor the analyser's dictionary has."""

    _LOOSE_JAMO = regex.compile("[ㄱ-ㅣ]")
    _TRIES = 20

    def prepare(self, sentences: Sequence[Sentence]) -> None:
        self._held_out_words = {form for sentence in sentences for form in sentence.forms}
        self._analyser = self.get_analyser()

    def wrong_word(self, sentence: Sentence, position: int, rng: random.Random) -> str | None:
        writing = self.corpus.language.writing
        letters = writing.to_letters(sentence.forms[position])
        if len(letters) <= _SHORTEST_WORD or not letters.isalpha() or not self.lexicon.alphabet:
            return None
        for _ in range(self._TRIES):
            form = writing.from_letters(self._mistype(letters, rng))
            is_word = form in self.text.index or form in self._held_out_words or self._analyser.knows(form)
            if not is_word and not self._LOOSE_JAMO.search(form):
                return form
        return None

    def _mistype(self, letters: str, rng: random.Random) -> str:
        at, letter = rng.randrange(len(letters)), rng.choice(self.lexicon.alphabet)
        gap, left = rng.randrange(len(letters) + 1), rng.randrange(len(letters) - 1)
        return rng.choice(
            [
                letters[:gap] + letter + letters[gap:],
                letters[:at] + letters[at + 1 :],
                letters[:at] + letter + letters[at + 1 :],
                letters[:left] + letters[left + 1] + letters[left] + letters[left + 2 :],
            ]
        )


KINDS = {"realword": RealWord, "semantic": Semantic, "same-class": SameClass, "nonword": NonWord}
