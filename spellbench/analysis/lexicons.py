"""Lexicons wider than the corpus: wordfreq, Hunspell dictionaries and word lists."""

import logging
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np

from ..data.corpus import Corpus
from ..data.encoded import EncodedText
from ..data.lexicon import Lexicon, WordList
from ..exceptions import InputError, first_line
from ..languages.language import Language
from ..settings import Count, OneOrMore, Settings, Share, Text, setting
from ..storage.digests import digest, file_digest, package_version
from ..text.files import read_word_list
from ..text.tokens import Kind, is_clitic, tokenise
from ..validation import existing_path
from .analyser import Analyser
from .bundled_dictionary import bundled_test

log = logging.getLogger(__name__)
_SLIP_RATIO = 5
_WRITES_SS = "de"  # this list of wordfreq has ss for ß, which only a corpus can put back
_COMMON_WORD, _USUAL_IN_CORPUS, _LEAST_USES = 1e-4, 1e-6, 10


class LexiconSources(Settings):
    group = "lexicon"
    min_count: Count = setting(3, "how often the training text must have a word")
    wordfreq: bool = setting(False, "whether to add the words of wordfreq that a dictionary confirms")
    trusted_frequency: Share = setting(3e-6, "a word of wordfreq that is this frequent needs no dictionary")
    hunspell: Text | None = setting(None, "the path of a Hunspell dictionary, whose words are added")
    word_lists: OneOrMore = setting([], "files with a word on each line")
    encoding: Text | None = setting(None, "of the word lists")

    @property
    def is_wide(self) -> bool:
        return bool(self.wordfreq or self.hunspell or self.word_lists)

    def has_words_without_corpus(self, language: Language) -> bool:
        return self.wordfreq and language.wordfreq not in (None, _WRITES_SS)

    @cached_property
    def fingerprint(self) -> str:
        files = [file_digest(existing_path(path)) for path in [*self._hunspell_files, *self.word_lists]]
        wordfreq = self.wordfreq and package_version("wordfreq")
        return digest([self.min_count, wordfreq, self.trusted_frequency, files, self.encoding])

    def lexicon(self, corpus: Corpus, analyser: Callable[[], Analyser], contractions: bool = True) -> Lexicon:
        """The analyser is made only if it is needed: some take seconds to load.

        A generator draws on plain words alone, and so asks for no `contractions`.
        """
        if self.is_wide:
            words: WordList = corpus.derive(WideWordList, sources=self, analyser=analyser(), contractions=contractions)
        else:
            words = _corpus_words(corpus.derive(EncodedText), self.min_count, contractions)
        return Lexicon(words, corpus.language)

    @property
    def _hunspell_files(self) -> list[str]:
        stem = str(self.hunspell).removesuffix(".dic").removesuffix(".aff")
        return [f"{stem}.dic", f"{stem}.aff"] if self.hunspell else []

    @cached_property
    def hunspell_dictionary(self) -> Any:
        if not self.hunspell:
            return None
        words, _ = (existing_path(file) for file in self._hunspell_files)
        from spylls import hunspell

        try:
            return hunspell.Dictionary.from_files(str(words).removesuffix(".dic"))
        except Exception as error:  # its parser raises whatever a bad line happens to cause
            raise InputError(f"{words}: not a Hunspell dictionary ({first_line(error)})") from error


class WideWordList(WordList):
    """Web frequency lists hold misspellings, so a dictionary must confirm all but their frequent words."""

    @classmethod
    def build(cls, corpus: Corpus, sources: LexiconSources, analyser: Analyser, contractions: bool = False) -> Self:
        log.info("building a wide lexicon for language=%s", corpus.language.code)
        language, text = corpus.language, corpus.derive(EncodedText)
        corpus_words = _corpus_words(text, 1, contractions)
        in_corpus = dict(zip(corpus_words.forms, corpus_words.frequencies.tolist(), strict=True))
        spellings = dict(zip(corpus_words.forms, corpus_words.spellings, strict=True))

        def admit(word: str) -> str | None:
            if not word.isalpha():
                kinds = [token.kind for token in tokenise(word, language.hyphenated_words)]
                if kinds != [Kind.WORD] and not (contractions and kinds == [Kind.CONTRACTION] and not is_clitic(word)):
                    return None
            form = language.normalise_text(word)
            spellings.setdefault(form, language.casing.lower(word))
            return form

        # The corpus lists its commonest spelling first, so that one stays.
        unfolded = (
            {form.replace("ß", "ss"): form for form in reversed(corpus_words.forms)}
            if language.wordfreq == _WRITES_SS
            else {}
        )
        on_web: dict[str, float] = {}
        for word, frequency in (_web_frequencies(language) if sources.wordfreq else {}).items():
            if form := admit(unfolded.get(word, word)):
                on_web[form] = on_web.get(form, 0) + frequency
        listed = set(map(admit, _listed_words(sources)))
        in_hunspell = _hunspell_test(sources, language)

        def is_correct(form: str) -> bool:
            if form in listed or text.count(form) >= sources.min_count:
                return True
            if on_web.get(form, 0) >= sources.trusted_frequency and form in on_web:
                return True
            return in_hunspell(spellings[form]) if sources.hunspell else analyser.knows(form)

        forms = [form for form in spellings if is_correct(form)]
        if contractions:
            suspect = _without_apostrophes(forms, on_web or in_corpus) | _run_together(forms, on_web, language)
            knows = bundled_test(language) or analyser.knows
            slips = {form for form in suspect - listed if not knows(form) and not _is_usual(form, text)}
            forms = [form for form in forms if form not in slips]
            # The web's count of "cant" is mostly that of a slip, so only the corpus can say how common the word is.
            on_web |= dict.fromkeys(_without_apostrophes(forms, on_web), 0.0)
        frequencies = np.array([on_web.get(form) or 0.0 for form in forms])
        corpus_weight = 0.1 if on_web else 1.0
        frequencies = (1 - corpus_weight) * frequencies + corpus_weight * np.array([in_corpus.get(f, 0) for f in forms])
        rarest = frequencies[frequencies > 0].min(initial=1.0)
        return cls(forms, [spellings[form] for form in forms], np.maximum(frequencies, rarest / 2))


def _corpus_words(text: EncodedText, min_count: int, contractions: bool) -> WordList:
    """A tokenised corpus has its contractions in two pieces ("do n't"), which are put together here."""
    words = WordList.from_text(text, min_count, contractions)
    clitics = [at for at, form in enumerate(text.forms) if "'" in form and is_clitic(form) and form != "'"]
    if not (contractions and clitics):
        return words
    places = np.flatnonzero(np.isin(text.ids[1:], clitics) & text.is_word[text.ids[:-1]])
    pairs = Counter(zip(text.ids[places].tolist(), text.ids[places + 1].tolist(), strict=True))
    joined = {text.forms[word] + text.forms[clitic]: count for (word, clitic), count in pairs.items()}
    new = [form for form, count in joined.items() if count >= min_count > text.count(form)]
    frequencies = np.array([joined[form] for form in new]) / max(1, text.counts[text.is_word].sum())
    return WordList([*words.forms, *new], [*words.spellings, *new], np.append(words.frequencies, frequencies))


def _without_apostrophes(forms: Sequence[str], frequencies: dict[str, float]) -> set[str]:
    """Those such as "dont", which people type so often that their frequency would make them words."""
    return {
        bare
        for form in forms
        if (bare := form.replace("'", "")) != form and frequencies.get(form, 0) > _SLIP_RATIO * frequencies.get(bare, 0)
    }


def _run_together(forms: Sequence[str], on_web: dict[str, float], language: Language) -> set[str]:
    """Those such as "alot": a function word and a common word. Only a strict dictionary can tell them from words."""
    if bundled_test(language) is None:
        return set()
    common, known = [form for form, frequency in on_web.items() if frequency >= _COMMON_WORD], set(forms)
    joined = (form for word in language.function_words for other in common for form in (word + other, other + word))
    return known.intersection(joined)


def _is_usual(form: str, text: EncodedText) -> bool:
    """In the corpus, as a name such as "Anna" may be."""
    return text.count(form) >= max(_LEAST_USES, _USUAL_IN_CORPUS * len(text.ids))


def _web_frequencies(language: Language) -> dict[str, float]:
    if not language.wordfreq:
        log.warning("language=%s names no wordfreq list, so the lexicon goes without one", language.code)
        return {}
    import wordfreq

    if language.wordfreq not in wordfreq.available_languages():
        raise InputError(f"language.wordfreq: wordfreq has no list '{language.wordfreq}'")
    return dict(wordfreq.get_frequency_dict(language.wordfreq))


def _listed_words(sources: LexiconSources) -> Iterator[str]:
    for path in sources.word_lists:
        yield from read_word_list(path, sources.encoding)
    if dictionary := sources.hunspell_dictionary:
        # A stem that needs an affix, or is forbidden, is listed but is no word.
        yield from filter(dictionary.lookup, (entry.stem for entry in dictionary.dic.words))


def _hunspell_test(sources: LexiconSources, language: Language) -> Callable[[str], bool]:
    dictionary = sources.hunspell_dictionary
    sample = "".join(entry.stem for entry in dictionary.dic.words[:200]) if dictionary else ""

    def accepts(word: str) -> bool:
        word = language.writing.in_script_of(word, sample)
        return bool(dictionary.lookup(word) or dictionary.lookup(word.capitalize()))

    return accepts
