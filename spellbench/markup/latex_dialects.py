"""LaTeX with its own commands and environments. All that is not known to be prose is hidden from the core reader."""

import re

import regex

from . import latex
from .latex_definitions import Definitions
from .latex_patterns import pattern
from .masks import HIDDEN, Mask
from .passages import Reading

# The first alternative that fits wins. `hidden` is mathematics, verbatim text, and arguments without braces.
_NEXT = pattern(
    r"""(?P<comment> %[^\n]*+ )
    | (?P<definition>
          \\[gex]?def (?![a-zA-Z]) \s* (?&name) [^{}\n]*+ (?&gap) (?&group)
        | \\let (?![a-zA-Z]) \s* (?&name) \s* =? \s* (?:(?&name)|\S)
        | \\(?:(?:re)?new|provide|lstnew|(?:New|Renew|Provide|Declare)[A-Z]\w*?)(?i:command|environment|mathoperator)
          \*? \s* (?&name)? (?:(?&gap) (?:(?&options)|(?&group)))*+ )
    | \\(?P<side>begin|end) \s* \{(?P<environment>[^{}]*)\}
    | (?P<last> \\endinput\b )
    | (?P<hidden>
          \$\$ (?:[^$\\]++|\\.|\$(?!\$))*+ \$\$
        | \$ (?:[^$\\{%\n]++ | \n(?![ \t\r]*\n) | \\. | %[^\n]*+ | (?&group))++ \$
        | \\\[ (?:[^\\]++|\\[^\[\]])*+ \\\] | \\\( (?:[^\\]++|\\[^()])*+ \\\)
        | \\(?:[vV]erb\*?|lstinline|mint(?:inline)?|url|path) (?![a-zA-Z]) (?&options)?
          (?:(?<!url|path)\{[\w+-]+\}(?=[{|!+/]))?
          (?:(?&short_group) | (?P<mark>[^\w\s{]) [^\n]*? (?P=mark))
        | \\[a-zA-Z]{2,}+ \| [^|\n]*+ \|
        | (?=\{\s*\\(?:tt|ttfamily)(?![a-zA-Z])) (?&group)
        | \\(?:input|include)[ \t]+[^\s{}\\]+
        | \\font (?&name) [^\n]*+
        | \\(?:[hv]skip|kern|[hv]rule|[hv]box(?=\s+(?:to|spread)\b))
          (?:\s*(?:width|height|depth|plus|minus|to|spread)?\s*-?[\d.]+\s*(?:true)?[a-z]{2,5})++ )
    | (?P<switched_off> \\iffalse(?![a-zA-Z]) )
    | \\(?P<command>[a-zA-Z@]++) \*? (?P<arguments>(?&argument))*+
    | \\. | (?P<short_verbatim>[|!@"+])"""
)
_ARGUMENTS = pattern(r"(?&argument)*+")
_GAP = pattern(r"(?&gap)")
_CONDITIONAL = re.compile(r"\\(if(?!f\b|thenelse)[a-zA-Z@]*|fi|else)(?![a-zA-Z])|\\.|%[^\n]*")
_COMMAND_OR_END = re.compile(r"\\end\s*\{([^{}]*)\}|\\([a-zA-Z]+|.)|%[^\n]*")
_USUAL_OPENER = re.compile(r"b(e|eq[an]{0,2}|ea|a|al)")  # of an equation, whose definition may be in another file
_EMPTY_LINE = re.compile(r"\n[ \t\r]*\n")
_PROBE = "probeword"
_DEEPEST = 3  # commands that are defined by others


class _Scanner:
    def __init__(self, mask: Mask, definitions: Definitions, printed: dict[str, set[int]], depth: int = 0) -> None:
        self._mask, self._text, self._definitions = mask, mask.text, definitions
        self._printed, self._depth = printed, depth

    def scan(self, start: int, end: int) -> None:
        while start < end and (found := _NEXT.search(self._text, start, end)):
            start = self._take(found, end)

    def _take(self, found: regex.Match[str], limit: int) -> int:
        """Returns the offset from which to go on."""
        start, end = found.span()
        if found["command"]:
            return self._command(found, limit)
        if found["side"]:
            return self._environment(found, limit)
        if found["definition"] or found["last"]:
            end = limit if found["last"] and self._text[start - 1 : start] in "\n" else end
            self._mask.blank(start, end, r"\par")
        elif found["comment"]:
            self._mask.blank(start, end, "%")
        elif found["switched_off"]:
            return self._hide(start, self._end_of_conditional(end, limit))
        elif found["hidden"]:
            return self._hide(start, end)
        elif found["short_verbatim"] in self._definitions.verbatim_marks:
            return self._hide(start, self._text.find(found[0], end, limit) + 1 or end)
        return end

    def _hide(self, start: int, end: int) -> int:
        self._mask.hide(start, end)
        return end

    def _hide_apart(self, start: int, end: int) -> int:
        self._mask.blank(start, end, f" {HIDDEN * (end - start - 2)}")
        return end

    def _environment(self, found: regex.Match[str], limit: int) -> int:
        name, (start, end) = found["environment"], found.span()
        if name == "document":
            start, end = (0, end) if found["side"] == "begin" else (start, limit)
        elif found["side"] == "begin" and not self._definitions.is_prose(name):
            return self._hide_apart(start, self._end_of_environment(name, end, limit))
        elif found["side"] == "begin":
            end = _ARGUMENTS.match(self._text, end, limit).end()  # type: ignore[union-attr]
        self._mask.blank(start, end, r"\par")  # a command may close it, so the core reader must not wait for its end
        return end

    def _end_of_environment(self, name: str, start: int, limit: int) -> int:
        """In verbatim text, a comment may hold the end and a beginning may lack one."""
        bounds = re.compile(rf"\\(begin|end)\s*\{{{re.escape(name)}\}}").finditer(self._text, start, limit)
        depth, first_end = 0, None
        for bound in bounds:
            depth += 1 if bound[1] == "begin" else -1
            first_end = first_end or (bound.end() if bound[1] == "end" else None)
            if depth < 0:
                return bound.end()
        return self._end_of_opened(start, first_end or limit, self._definitions.closers, name)

    def _end_of_opened(self, start: int, limit: int, closers: set[str], environment: str | None = None) -> int:
        for found in _COMMAND_OR_END.finditer(self._text, start, limit):
            if found[2] in closers or (found[1] and found[1] == environment):
                return found.end()
        return limit

    def _end_of_conditional(self, start: int, limit: int) -> int:
        depth = 0
        for found in _CONDITIONAL.finditer(self._text, start, limit):
            if found[1] in ("fi", "else") and not depth:
                return found.end()
            depth += -1 if found[1] == "fi" else bool(found[1] and found[1] != "else")
        return limit

    def _command(self, found: regex.Match[str], limit: int) -> int:
        name, definitions, after_name = found["command"], self._definitions, found.end("command")
        if self._text.startswith("{", found.end(), limit):  # a group that is never closed
            paragraph_end = _EMPTY_LINE.search(self._text, found.end(), limit)
            return self._hide(found.start(), paragraph_end.start() if paragraph_end else limit)
        if name in definitions.openers:
            opened = re.search(r"\\begin\s*\{([^{}]*)\}", definitions.bodies[name])
            end = self._end_of_opened(after_name, limit, definitions.closers | {"]"}, opened and opened[1])
            return self._hide_apart(found.start(), end)
        if name not in definitions.bodies and (usual := _USUAL_OPENER.fullmatch(name)):
            end = self._end_of_opened(after_name, limit, {f"e{usual[1]}"})
            if self._text.endswith(f"\\e{usual[1]}", 0, end):
                return self._hide_apart(found.start(), end)
        if name == "href" and found.spans("arguments"):
            start, end = found.spans("arguments")[0]
            self._mask.blank(start, end, "{" + " " * (end - start - 2) + "}")
            return end
        if name in latex.READ_COMMANDS or not found.spans("arguments"):
            return after_name
        if name in definitions.bodies and self._printed_arguments(name):
            self._own_command(found)
        else:
            self._mask.blank(after_name, found.end(), "{" + " " * (found.end() - after_name - 2) + "}")
        return found.end()

    def _own_command(self, found: regex.Match[str]) -> None:
        """Only the groups that it prints stay."""
        name, done = found["command"], found.start()
        number = int(name in self._definitions.with_default)
        for gap, end in found.spans("arguments"):
            start = _GAP.match(self._text, gap).end()  # type: ignore[union-attr]
            number += self._text[start] == "{"
            if self._text[start] == "{" and number in self._printed[name]:
                is_in_word = done == found.start() and self._text[done - 1 : done].isalpha()
                if is_in_word:
                    self._mask.hide(done, start)
                else:
                    self._mask.blank(done, start, HIDDEN[: start - done])
                self.scan(start, end)
                done = end
        self._mask.hide(done, found.end())

    def _printed_arguments(self, name: str) -> set[int]:
        """Those whose every use in the command's body is a word of prose, and so no label, key or file name."""
        if name not in self._printed and self._depth < _DEEPEST:
            self._printed[name] = set()  # while it is read, for a command that calls itself
            body = re.sub(r"#(\d)", rf"{_PROBE}\1", self._definitions.bodies[name])
            mask = Mask(body)
            _Scanner(mask, self._definitions, self._printed, self._depth + 1).scan(0, len(body))
            prose = " ".join(passage.text for passage in mask.applied_to(latex.passages(mask.text)))
            uses, read = re.findall(rf"{_PROBE}(\d)", body), re.findall(rf"\b{_PROBE}(\d)\b", prose)
            if not re.search(r"\\(?:tt|ttfamily|csname)\b", body):
                self._printed[name] = {int(number) for number in uses if uses.count(number) == read.count(number)}
        return self._printed.get(name, set())


def read(mask: Mask) -> Reading:
    _Scanner(mask, Definitions(mask.text), {}).scan(0, len(mask.source))
    return Reading(latex.passages(mask.text))
