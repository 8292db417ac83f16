"""Text in which a tokeniser has put spaces around punctuation and clitics."""

import re

_CLITIC = r"(?i:s|t|d|m|ll|re|ve)\b"
_DETACHED_CLITIC = rf"(?<=\w) (?=(?i:n['’]t)\b|['’] ?{_CLITIC})|(?<=\w ['’]) (?={_CLITIC})"
_JOINT = re.compile(rf"(?<=\w) - (?=\w)|{_DETACHED_CLITIC}")
_DETACHED = re.compile(rf" [.,;:!?)](?: |$)|{_JOINT.pattern}")
# Tokenisers leave the stop of an abbreviation, so only one at the end tells.
_ATTACHED = re.compile(r"\w[,;!?](?: |$)|(?<!\.)\w\w\.\W*$(?<! [.!?])")
_ADDED = re.compile(rf"{_DETACHED_CLITIC}|(?<=`)`|(?<=')'")


def is_tokenised(text: str) -> bool:
    """Whether marks or clitics stand apart, and none that a tokeniser would detach is attached to its word."""
    return bool(_DETACHED.search(text)) and not _ATTACHED.search(text)


def detached_joints(text: str) -> int:
    """How many clitics and hyphens stand apart from their word."""
    return len(_JOINT.findall(text))


def with_clitics_attached(text: str) -> tuple[str, list[int]]:
    """The text with "do n't" as "don't" and `` and '' as ", and where each of its characters stood."""
    removed = {match.start() for match in _ADDED.finditer(text)}
    kept = [at for at in range(len(text)) if at not in removed]
    return "".join('"' if at + 1 in removed and text[at] == text[at + 1] else text[at] for at in kept), kept
