"""Words that stand twice."""

from collections.abc import Iterator

from ..languages.language import Language
from ..model import Finding
from ..text.files import LINE_END
from ..text.sentences import Sentence

KIND = "doubled-word"
_SCORES = {"wrong": 1.0, "doubtful": 0.5}


def doubled_words(sentence: Sentence, language: Language) -> Iterator[tuple[Finding, bool]]:
    """Each with whether it is sure. The finding covers both words, and keeps the first and any line end."""
    forms, words = sentence.forms, set(sentence.checked_positions)
    for at in sorted(words):
        if at - 1 not in words or forms[at] != forms[at - 1] or forms[at - 2 : at + 2].count(forms[at]) > 2:
            continue
        (start, middle), (second, end) = sentence.span(at - 1), sentence.span(at)
        text = sentence.text
        is_name = text[second].isupper() and not text.isupper()  # "Bora Bora", "a A"
        is_in_compound = "-" in (text[start - 1 : start], text[end : end + 1])  # "built-in in", "to to-do"
        if is_name or is_in_compound or (text[start].isupper() and at > 1 and len(forms[at]) == 1):  # "plan A a"
            continue
        verdict = _verdict(" ".join(forms[: at + 1]), language)
        if verdict not in _SCORES:
            continue
        if LINE_END.search(text, middle, second):  # the word at the end of the line goes, and the lines stay
            opening = len(text[:start].rstrip(" \t"))
            finding = Finding(opening, middle, _SCORES[verdict], ("",), KIND)
            yield finding, verdict == "wrong" and text[start:middle] == text[second:end] and 0 < opening < start
        else:
            yield Finding(start, end, _SCORES[verdict], (text[start:middle],), KIND), verdict == "wrong"


def _verdict(up_to_there: str, language: Language) -> str:
    rules = language.rules("doubles.txt")
    return next((verdict for pattern, verdict in rules if pattern.search(up_to_there[-200:])), "doubtful")
