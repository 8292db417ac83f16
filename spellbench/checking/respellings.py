"""Words with a letter that the language's writers habitually put for another, as a bare alef or c for č.

A model learns from generated typos, so it takes these for rare, and the web has them so often that they pass for words.
Here they have a noisy channel of their own, whose rate is how often the text itself makes that kind of slip.
"""

import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ..model import Finding, Training
from ..text.sentences import Sentence, is_capitalised
from .joins import Clitics
from .respelling_rules import DOUBTFUL, MARKS, NON_WORD, WRONG, Change, Rule, Site, changed, sites_of, variants
from .word_sources import WordSources

_REPORTED, _REPORTED_OF_NAME, _PLAIN, _SURE = 0.5, 0.9, 0.8, 0.97
_LEAST_RATE = 0.2  # times the web's, in a text that is right elsewhere
_CAUTIOUS_RATE = 0.002  # at which a change must still be right to be sure
_LIKELY_WEIGHT, _CAUTIOUS_WEIGHT = 2, 8
_HABIT = 0.3  # a text with this rate of slips has them in its names too
# The least share of a spelling's uses that are meant, by what has it.
_IN_CORPUS, _AS_OTHER_WORD, _AS_SAME_WORD, _IN_NONE = 0.5, 0.3, 0.02, 0.0003
_RARE_WORD, _UNKNOWN_WORD = 1e-8, 3e-11  # frequencies
_UNCONFIRMED, _WITH_CLITICS, _FURTHER_KIND = 0.1, 0.01, 0.5
_SHORTEST_STEM = 3
_MOST_SUGGESTIONS, _LEAST_SUGGESTED = 3, 0.02

Rate = Callable[[Rule], float]


class _Reading(NamedTuple):
    changes: tuple[Change, ...]
    frequency: float


class _Word(NamedTuple):
    """`required` are the changes that need no counts. `frequency` is how often the word is meant as it then stands."""

    required: tuple[Change, ...]
    frequency: float
    readings: list[_Reading]
    is_other_word: bool = False


class _Habits(NamedTuple):
    """By kind, how many words plainly have the slip, and how many have the letters that it loses."""

    slips: Counter[str]
    kept: Counter[str]


class Respellings:
    def __init__(
        self, training: Training, rules: Sequence[Rule], is_off_limits: Callable[[Sentence, int], bool]
    ) -> None:
        self._training, self._rules, self._language = training, rules, training.language
        self._sources, self._clitics = WordSources(training), Clitics(training.language)
        self._is_off_limits = is_off_limits
        self._form = training.language.unfolded.normalise_text
        self._lost = {(rule.kind, letters) for rule in rules for letters in rule.options if not letters.isascii()}
        # What the web lacks is rare, however small the corpus that has it.
        self._corpus_size = max(int(training.vocabulary.counts.sum()), 10**7 if self._language.wordfreq else 1)
        self._word, self._in_dictionary = lru_cache(1 << 16)(self._read), cache(self._sources.knows)

    def findings(self, sentences: Sequence[Sentence]) -> list[list[tuple[Finding, bool]]]:
        """Of one text: by sentence, each with whether it is sure."""
        read = list(map(self._words_of, sentences))
        habits = list(map(self._habits, sentences, read))
        of_text = _Habits(Counter(), Counter())
        for slips, kept in habits:
            of_text.slips.update(slips)
            of_text.kept.update(kept)
        return [
            [judged for at, word in words.items() if (judged := self._judged(sentence, at, word, [of_text, own]))]
            for sentence, words, own in zip(sentences, read, habits, strict=True)
        ]

    def as_required(self, word: str) -> str:
        """By the rules that need neither counts nor a sentence. A lexicon may have "daß" or "gross"."""
        lower = self._lower(word)
        required = self._required(sites_of(["-", MARKS.sub("", lower)], self._rules)[1])
        return self._language.casing.like(changed(lower, required), word) if required else word

    def _required(self, sites: Sequence[Site]) -> tuple[Change, ...]:
        return tuple(site[0] for site in sites if self._rules[site[0].rule].verdict in (WRONG, DOUBTFUL))

    def _lower(self, text: str) -> str:
        return self._language.casing.lower(unicodedata.normalize("NFC", text))

    def _words_of(self, sentence: Sentence) -> dict[int, _Word]:
        bare = [MARKS.sub("", self._lower(piece.text)) for piece in sentence.pieces]
        sites = sites_of(bare, self._rules)
        words = {
            at: self._word(bare[at], sites[at], sentence.looks_like_name(at))
            for at in sentence.checked_positions
            if sites[at]
        }
        return {
            at: word
            for at, word in words.items()
            if (word.required or word.readings) and not self._is_off_limits(sentence, at)
        }

    def _habits(self, sentence: Sentence, words: dict[int, _Word]) -> _Habits:
        slips = Counter(kind for word in words.values() for kind in self._plain_slips(word))
        lower = [self._lower(sentence.pieces[at].text) for at in sentence.checked_positions if at not in words]
        kept = Counter(kind for word in lower for kind in {kind for kind, letters in self._lost if letters in word})
        return _Habits(slips, kept)

    def _plain_slips(self, word: _Word) -> set[str]:
        ranked = self._ranked(word, lambda rule: rule.share)
        is_plain = not word.is_other_word and sum(probability for probability, _ in ranked) >= _PLAIN
        return {self._rules[change.rule].kind for change in ranked[0][1]} if is_plain else set()

    def _ranked(self, word: _Word, rate: Rate) -> list[tuple[float, tuple[Change, ...]]]:
        weights = []
        for changes, frequency in word.readings:
            rules = [self._rules[change.rule] for change in changes]
            further = len({rule.kind for rule in rules}) - 1
            weights.append(frequency * min(map(rate, rules)) * _FURTHER_KIND**further)
        total = sum(weights) + word.frequency
        return sorted(((w / total, r.changes) for w, r in zip(weights, word.readings, strict=True)), reverse=True)

    def _judged(self, sentence: Sentence, at: int, word: _Word, habits: list[_Habits]) -> tuple[Finding, bool] | None:
        typed, own = sentence.pieces[at].text, self._plain_slips(word)

        def observed(rule: Rule, rate: float, weight: int) -> float:
            """The rate so far counts as `weight` words, against those of the text and then of the sentence."""
            for slips, kept in habits:
                others = slips[rule.kind] - (rule.kind in own)  # a slip is no evidence for itself
                rate = (others + weight * rate) / (others + kept[rule.kind] + weight)
            return rate

        def likely(rule: Rule) -> float:
            return max(observed(rule, rule.share, _LIKELY_WEIGHT), _LEAST_RATE * rule.share)

        def cautious(rule: Rule) -> float:
            return max(observed(rule, 0, _CAUTIOUS_WEIGHT), _CAUTIOUS_RATE)

        ranked = self._ranked(word, likely)
        score = sum(probability for probability, _ in ranked)
        is_doubtful = any(self._rules[change.rule].verdict == DOUBTFUL for change in word.required)
        if score >= (_REPORTED_OF_NAME if sentence.looks_like_name(at) else _REPORTED):
            options = [changes for share, changes in ranked[:_MOST_SUGGESTIONS] if share >= score * _LEAST_SUGGESTED]
            rule, (certainty, best) = self._rules[options[0][0].rule], self._ranked(word, cautious)[0]
            may_be_name = is_capitalised(typed) and at > sentence.checked_positions[0] and cautious(rule) < _HABIT
            is_sure = certainty >= _SURE and best == options[0] and not may_be_name
        elif word.required:
            options, rule, is_sure = [()], self._rules[word.required[0].rule], True
            score = _REPORTED if is_doubtful else 1.0
        else:
            return None
        first, *others = (changed(self._lower(typed), word.required + changes) for changes in options)
        others = [other for other in others if self._in_corpus(self._form(other))]  # and so no slips themselves
        suggestions = [self._language.casing.like(spelling, typed) for spelling in (first, *others)]
        if suggestions[0] == typed:  # GROSS is groß in capitals
            return None
        return Finding.at(sentence, at, score, suggestions, rule.kind), is_sure and not is_doubtful

    def _read(self, typed: str, sites: tuple[Site, ...], is_name: bool) -> _Word:
        required = self._required(sites)
        form = self._form(changed(typed, required))
        is_word = self._in_corpus(form) or self._in_dictionary(form)
        allowed = ("",) if is_word or is_name else ("", NON_WORD)
        open_sites = [
            tuple(change for change in site if self._rules[change.rule].verdict in allowed)
            for site in sites
            if site[0] not in required
        ]
        forms = {
            changes: self._form(changed(typed, required + changes))
            for changes in variants(list(filter(None, open_sites)))
        }
        frequency = self._frequency
        if not any(map(frequency, [form, *forms.values()])):
            frequency = self._frequency_of_stem
        seen, readings, slips = frequency(form), [], 0.0
        for changes, other in forms.items():
            found = frequency(other)
            if found <= seen / 10 and (seen or is_word):
                continue
            is_confirmed = self._in_corpus(other) or self._in_dictionary(other)
            if is_confirmed or found > seen:
                readings.append(_Reading(changes, max(found, _RARE_WORD) if is_confirmed else _UNCONFIRMED * found))
                slips += found * min(self._rules[change.rule].share for change in changes)
        if not readings:
            return _Word(required, 1.0, [])
        rival = forms[max(readings, key=lambda reading: reading.frequency).changes]
        least = self._least_meant(form, rival)
        meant = max(seen - slips, least * seen, _RARE_WORD if is_word else _UNKNOWN_WORD)
        return _Word(required, meant, readings, least >= _AS_OTHER_WORD)

    def _least_meant(self, form: str, rival: str) -> float:
        if self._in_corpus(form):
            return _IN_CORPUS
        if not self._in_dictionary(form):
            return _AS_OTHER_WORD if form.isascii() and self._sources.are_foreign([form]) else _IN_NONE
        return _AS_SAME_WORD if self._lemma(form) == self._lemma(rival) else _AS_OTHER_WORD

    def _lemma(self, form: str) -> str:
        """A lemmatiser's dictionary lists common slips too, under the lemma of the right word."""
        return self._training.analyser.analyse([self._language.unfolded.sentence(form)])[0][0].lemma

    def _in_corpus(self, form: str) -> int:
        """How often, if this is the word's usual spelling there."""
        vocabulary = self._training.vocabulary
        at = vocabulary.index.get(self._language.unfolded.refold(form))
        return int(vocabulary.counts[at]) if at is not None and self._form(vocabulary.spellings[at]) == form else 0

    def _frequency(self, form: str) -> float:
        on_web = self._sources.web_frequency(form.casefold())  # as wordfreq has it, with ss for ß
        return on_web or self._in_corpus(form) / self._corpus_size

    def _frequency_of_stem(self, form: str) -> float:
        # Not every pair of clitics that may open a word is listed.
        stripped = {
            stem for part in self._clitics.stems(form) if form.endswith(part) for stem in self._clitics.stems(part)
        }
        stems = (stem for stem in stripped if _SHORTEST_STEM <= len(stem) < len(form))
        return _WITH_CLITICS * max(map(self._frequency, stems), default=0.0)
