"""What a writer meant though a model doubts it: names, code, terms, loan words and broken words."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from rapidfuzz.distance import OSA

from ..markup.passages import OPAQUE
from ..model import Finding, Training
from ..text.files import LINE_END
from ..text.sentences import Sentence
from ..text.tokens import Kind, Token
from .personal import PersonalWords
from .word_sources import WordSources

_BEFORE_CODE = re.compile(r"(?:[/\\=<$%&~^{|]|\w[.:]|(?<![^\W_])--?|\s\.|\]\[|\w(?:\*+|\]))\Z")  # "$i$-th", "[T]he"
_AFTER_CODE = re.compile(r"[/\\=(>\[{}|*]|[.:]+\w| n['’]t")
_BROKEN_BEFORE = re.compile(r"\w[-‐\xad][ \t]*(?:\r\n?|\n)\s*\Z")
_BROKEN_AFTER = re.compile(r"[-‐\xad][ \t]*(?:[\r\n]|\Z)")
_CUT_SHORT = re.compile(r"['’](?!\w)|[-‐][\s,]")  # "goin'", "pre- and post-war"
_COMPOUND = re.compile(r"\w+(?:-\w+)+")
_SLIP_SHARE = 0.05  # even a common misspelling is rarer than this, against the right word
_RARE_SLIP_SHARE = 1e-4
_TERM_USES = 3  # a word that no dictionary has is a term of the text's own, if it is there this often
_COMMON_WORD = 2e-5  # unless a word this frequent is one slip away
_REACH = 60  # characters


class Deliberate:
    def __init__(self, training: Training, personal: Iterable[str]) -> None:
        self._language, self._lexicon, self._sources = training.language, training.lexicon, WordSources(training)
        self._personal = PersonalWords(self._language, personal)

    def covers(self, sentence: Sentence, finding: Finding, uses: Counter[str]) -> bool:
        """`uses` counts the forms of the whole text."""
        text, tokens = sentence.text, sentence.tokens
        typed, suggestion = text[finding.start : finding.end], "".join(finding.suggestions[:1])
        if LINE_END.search(typed) or (suggestion and self._is_also_usual(typed, suggestion)):
            return True
        first = bisect_right(tokens, finding.start, key=lambda token: token.end)
        last = bisect_right(tokens, finding.end - 1, key=lambda token: token.start)
        return any(self._is_meant(sentence, at, suggestion, uses) for at in range(first, last))

    def is_personal(self, form: str) -> bool:
        return form in self._personal

    def is_off_limits(self, sentence: Sentence, at: int) -> bool:
        """Whatever is wrong with its spelling."""
        text, token = sentence.text, sentence.tokens[at]
        return self.is_personal(sentence.forms[at]) or _looks_technical(text, token) or _is_broken(text, token)

    def is_word(self, word: str) -> bool:
        """As it is written, so a name with its capital is one."""
        return self._lexicon.knows(self._language.normalise(word)) or self._sources.in_dictionary(word)

    def is_slip_of_common_word(self, typed: str, suggestion: str) -> bool:
        typed, suggestion = self._language.normalise(typed), self._language.normalise(suggestion)
        words = [self._lexicon.index.get(word) for word in suggestion.split()]
        is_common = all(word is not None and self._lexicon.frequencies[word] >= _COMMON_WORD for word in words)
        return is_common and OSA.distance(typed, suggestion) == 1

    def _is_meant(self, sentence: Sentence, at: int, suggestion: str, uses: Counter[str]) -> bool:
        text, token, form = sentence.text, sentence.tokens[at], sentence.forms[at]
        if self.is_off_limits(sentence, at) or sentence.looks_like_name(at) or self._has_foreign_letter(form):
            return True
        if self._lexicon.knows(form):  # no model can judge it beside code or mathematics that it does not see
            is_beside_code = any(OPAQUE in other.text for other in sentence.tokens[max(0, at - 1) : at + 2])
            return is_beside_code or self._is_subject(form, self._language.normalise(suggestion), uses)
        return (
            self._is_term(form, self._language.normalise(suggestion), uses)
            or self._sources.in_dictionary(token.text)
            or self._sources.is_listed_term(form)
            or self._is_in_known_compound(text, token)
            or self._is_in_foreign_phrase(sentence, at)
        )

    def _has_foreign_letter(self, form: str) -> bool:
        """Such as the accents of a loan word, or a ligature."""
        letters = self._language.writing.to_letters(form)
        return any(letter.isalpha() and not letter.isascii() and letter not in self._alphabet for letter in letters)

    @cached_property
    def _alphabet(self) -> set[str]:
        """The letters of the language's running text, by its commonest words."""
        lexicon, shares = self._lexicon, Counter[str]()
        for word in lexicon.frequencies.argsort()[::-1][:5000].tolist():
            shares.update(dict.fromkeys(lexicon.letters[word], lexicon.frequencies[word]))
        return {letter for letter, share in shares.items() if share >= 2e-4}

    def _is_term(self, form: str, suggestion: str, uses: Counter[str]) -> bool:
        if uses[form] < _TERM_USES:
            return False
        is_slip_of_own_word = OSA.distance(form, suggestion) == 1 and uses[suggestion] > uses[form]
        return not (is_slip_of_own_word or self.is_slip_of_common_word(form, suggestion))

    def _is_subject(self, form: str, suggestion: str, uses: Counter[str]) -> bool:
        """A real word that the text is about, as "crate" is in one on Rust. A writer may repeat a known confusion."""
        is_usual_here = uses[form] >= max(_TERM_USES, uses[suggestion] + 1)
        return is_usual_here and form not in self._language.function_words and not self._are_confused(form, suggestion)

    def _are_confused(self, first: str, second: str) -> bool:
        return any(first in words and second in words for words in self._confusions)

    @cached_property
    def _confusions(self) -> list[set[str]]:
        return [
            set(line.split()) for name in ("confusions.txt", "homophones.txt") for line in self._language.lines(name)
        ]

    def _is_in_known_compound(self, text: str, token: Token) -> bool:
        around = _COMPOUND.finditer(text, max(0, token.start - _REACH), token.end + _REACH)
        return any(m.start() <= token.start < m.end() and self._sources.knows(m[0].lower()) for m in around)

    def _is_in_foreign_phrase(self, sentence: Sentence, at: int) -> bool:
        """ "fait accompli": two words in a row that another language has and this one has not."""
        forms, lexicon = sentence.forms, self._lexicon
        beside = (other for other in (at - 1, at + 1) if other in sentence.checked_positions)
        strange = [forms[other] for other in beside if not lexicon.knows(forms[other]) or len(forms[other]) == 2]
        strange = [form for form in strange if form not in self._language.function_words]
        return any(self._sources.are_foreign([forms[at], form]) for form in strange)

    def may_be_borrowed(self, form: str, suggestion: str) -> bool:
        """A word of another language, which this one's text on the web has too often for a rare slip."""
        if self._lexicon.knows(form) or form.replace("'", "") == suggestion.replace("'", ""):
            return False
        words = suggestion.split()
        if "".join(words) == form and all(word in self._language.function_words for word in words):  # "isa"
            return False
        seen, rival = map(self._sources.web_frequency, (form, suggestion))
        return seen > _RARE_SLIP_SHARE * rival and self._sources.are_foreign([form])

    def _is_also_usual(self, typed: str, suggestion: str) -> bool:
        """An open compound ("drug store"), a regional spelling, or a word that the web has too often for a slip."""
        typed, suggestion = self._language.normalise(typed), self._language.normalise(suggestion)
        if all(map(self._lexicon.knows, typed.split())):
            is_informal = " " in suggestion and suggestion.replace(" ", "") != typed  # "gonna"
            is_variant = len({self._language.rewrite("variants.txt", word) for word in (typed, suggestion)}) == 1
            is_variant = is_variant and typed != suggestion and not self._are_confused(typed, suggestion)
            return " " in typed or is_informal or is_variant
        if " " in typed or typed.replace("'", "") == suggestion.replace("'", ""):
            return False
        seen, rival = self._sources.web_frequency(typed), min(map(self._sources.web_frequency, suggestion.split()))
        return seen > _SLIP_SHARE * rival


def _looks_technical(text: str, token: Token) -> bool:
    before, word = text[max(0, token.start - 4) : token.start], token.text
    has_inner_capital = word[1:] != word[1:].lower() and not text[:200].isupper()
    touches_code = _BEFORE_CODE.search(before) or _AFTER_CODE.match(text, token.end)
    is_word = token.kind in (Kind.WORD, Kind.CONTRACTION)
    return not is_word or len(word) == 1 or has_inner_capital or bool(touches_code)


def _is_broken(text: str, token: Token) -> bool:
    """At the end of a line, or cut short on purpose."""
    before = text[max(0, token.start - _REACH) : token.start]
    is_cut_short = _CUT_SHORT.match(text, token.end) and not re.search("(?<!\\w)['‘]", text[: token.start][-300:])
    return bool(_BROKEN_BEFORE.search(before) or _BROKEN_AFTER.match(text, token.end) or is_cut_short)
