"""Text in which a tokeniser has put spaces around punctuation, clitics and elisions."""

import re
from itertools import groupby

from .tidying import with_plain_apostrophes

# Each pattern opens with a plain character and looks behind from there, which `re` finds many times faster.
_CLITIC = r"(?i:s|t|d|m|ll|re|ve)\b"
_BEFORE_CLITIC = rf"(?=[nN'])(?<=\w )(?=(?i:n't)\b|' ?{_CLITIC})|(?<=\w ' )(?={_CLITIC})"
# The words of French, Italian and Catalan that lose their vowel. They are listed, as "boys' toys" is no elision.
_ELIDED = """
    c ç d j l m n s t v qu jusqu lorsqu puisqu quoiqu quelqu presqu entr aujourd
    un ch gl dell dall nell sull coll quell quest nessun ciascun alcun qualcun buon bell sant tutt anch senz mezz
    quant cos dov com agl dagl degl negl sugl quegl nient nostr vostr qualch quand tant molt altr pover brav
    quattr vent trent quarant cinquant sessant settant ottant novant
"""
_APOSTROPHE_ATTACHED, _APOSTROPHE_APART = "' ", " ' "


def _after_elided(ending: str) -> str:
    """A pattern that looks behind for an elided word with this ending. `re` needs one for each length."""
    by_length = ("|".join(words) for _, words in groupby(sorted(_ELIDED.split(), key=len), len))
    return "|".join(rf"(?<=(?<![\w'‘`])(?<!' )(?i:{words}){ending})" for words in by_length)


# The spaces of "l' eau", "l 'eau" and "l ' eau". The Italian "all'" is also English, so it needs its vowel.
_IN_ELISION = (
    rf"(?<=' )(?=\w)(?:{_after_elided(_APOSTROPHE_ATTACHED)}|{_after_elided(_APOSTROPHE_APART)})"
    rf"|(?=' ?\w)(?:{_after_elided(' ')})|(?<=' )(?<=(?<![\w'])[Aa]ll' )(?=(?i:[aeiouhàèé]))"
)
_DETACHED_CLITIC = re.compile(f" (?:{_BEFORE_CLITIC}|{_IN_ELISION})")
_JOINT = re.compile(rf" (?:- (?<=\w - )(?=\w)|{_BEFORE_CLITIC}|{_IN_ELISION})")
_DETACHED_MARK = re.compile(r" [.,;:!?)](?: |$)")
# Tokenisers leave the stop of an abbreviation, so only one at the end tells.
_ATTACHED = re.compile(r"[,;!?.](?:(?<=\w[,;!?])(?: |$)|(?<=\w\w\.)(?<!\.\w\w\.)\W*$(?<! [.!?]))")
_ADDED = re.compile(rf"{_DETACHED_CLITIC.pattern}|(?<=`)`|(?<=')'")


def is_tokenised(text: str) -> bool:
    """Whether marks or clitics stand apart, and none that a tokeniser would detach is attached to its word."""
    has_detached = text.endswith(" .") or _DETACHED_MARK.search(text) or detached_joints(text)
    return bool(has_detached) and not _ATTACHED.search(text)


def detached_joints(text: str) -> int:
    """How many clitics, elisions and hyphens stand apart from their word."""
    text = with_plain_apostrophes(text)
    return len(_JOINT.findall(text)) if "'" in text or " - " in text else 0


def clitics_attached(text: str) -> str:
    """The text of `with_clitics_attached` alone."""
    text = with_plain_apostrophes(text)
    if "``" in text or "''" in text:
        return with_clitics_attached(text)[0]
    return _DETACHED_CLITIC.sub("", text) if "'" in text else text


def with_clitics_attached(text: str) -> tuple[str, list[int]]:
    """The text with "do n't" as "don't", "l' eau" as "l'eau" and `` and '' as ", and where its characters stood."""
    text = with_plain_apostrophes(text)
    removed = {match.start() for match in _ADDED.finditer(text)}
    kept = [at for at in range(len(text)) if at not in removed]
    return "".join('"' if at + 1 in removed and text[at] == text[at + 1] else text[at] for at in kept), kept
