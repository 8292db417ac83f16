"""Text in which a tokeniser has put spaces around punctuation and clitics."""

import re

# Each pattern opens with a plain character and looks behind from there, which `re` finds many times faster.
_CLITIC = r"(?i:s|t|d|m|ll|re|ve)\b"
_BEFORE_CLITIC = rf"(?=[nN'’])(?<=\w )(?=(?i:n['’]t)\b|['’] ?{_CLITIC})|(?<=\w ['’] )(?={_CLITIC})"
_DETACHED_CLITIC = re.compile(f" (?:{_BEFORE_CLITIC})")
_JOINT = re.compile(rf" (?:- (?<=\w - )(?=\w)|{_BEFORE_CLITIC})")
_DETACHED_MARK = re.compile(r" [.,;:!?)](?: |$)")
# Tokenisers leave the stop of an abbreviation, so only one at the end tells.
_ATTACHED = re.compile(r"[,;!?.](?:(?<=\w[,;!?])(?: |$)|(?<=\w\w\.)(?<!\.\w\w\.)\W*$(?<! [.!?]))")
_ADDED = re.compile(rf"{_DETACHED_CLITIC.pattern}|(?<=`)`|(?<=')'")


def is_tokenised(text: str) -> bool:
    """Whether marks or clitics stand apart, and none that a tokeniser would detach is attached to its word."""
    has_detached = text.endswith(" .") or _DETACHED_MARK.search(text) or detached_joints(text)
    return bool(has_detached) and not _ATTACHED.search(text)


def detached_joints(text: str) -> int:
    """How many clitics and hyphens stand apart from their word."""
    return len(_JOINT.findall(text)) if "'" in text or " - " in text or "’" in text else 0


def clitics_attached(text: str) -> str:
    """The text of `with_clitics_attached` alone."""
    if "``" in text or "''" in text:
        return with_clitics_attached(text)[0]
    return _DETACHED_CLITIC.sub("", text) if "'" in text or "’" in text else text


def with_clitics_attached(text: str) -> tuple[str, list[int]]:
    """The text with "do n't" as "don't" and `` and '' as ", and where each of its characters stood."""
    removed = {match.start() for match in _ADDED.finditer(text)}
    kept = [at for at in range(len(text)) if at not in removed]
    return "".join('"' if at + 1 in removed and text[at] == text[at + 1] else text[at] for at in kept), kept
