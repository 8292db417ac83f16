"""What the commands and environments of a LaTeX file do, as far as its own definitions tell."""

import re

from .latex_patterns import pattern

_PROSE_ENVIRONMENTS = re.compile(
    r"""(?:abstract|acks?|acknowledge?ments?|appendi(?:x|ces)|frontmatter|titlepage|keywords?|CJK|linenumbers|widetext
    |center|flush(?:left|right)|quot(?:e|ation|ing)|displayquote|verse|sloppypar|\w*spac(?:e|ing)|multicols|landscape
    |itemize|enumerate|description|list|(?:compact|inpara)(?:item|enum|desc)|questions|parts|letter|refsection
    |(?:sub|wrap|sideways|margin)?(?:figure|table)|tabular[xy]?|longtable|threeparttable|tablenotes|minipage
    |frame|(?:alert|example)?block|columns?|framed|mdframed|shaded|tcolorbox|small|footnotesize|subequations
    |theorem|thm|lemma|lem|corollary|cor|proposition|prop|definition|defn?|example|exa?|eg|exercise|remark|rem|rmk|proof
    |claim|conjecture|assumption|observation|fact|note|problem|prob|question|solution|answer)\*?""",
    re.VERBOSE,
)
_DEFINITION = pattern(
    r"""\\(?:(?:re)?newcommand|providecommand|DeclareRobustCommand)\*? \s* \{?\s*\\(?P<command>[a-zA-Z]+)\s*\}?
        \s* (?:\[\d\])? \s* (?P<default>(?&options))? \s* (?P<body>(?&group))
    | \\[gex]?def \s* \\(?P<command>[a-zA-Z]+) \s* (?:\#\d)* (?P<body>(?&group))
    | \\(?:re)?newenvironment\*? \s* \{(?P<environment>[^{}]+)\} (?:\s*(?&options))* (?&gap) (?P<body>(?&group))
    | \\(?:newtheorem\*?|declaretheorem|newtcolorbox|newmdenv) \s* (?&options)? \s* \{(?P<theorem>[^{}]+)\}
    | \\(?:lstnewenvironment|DefineVerbatimEnvironment|newtcblisting|excludecomment) \s* \{(?P<listing>[^{}]+)\}
    | \\(?:(?:Make|Define)ShortVerb\*?|lstMakeShortInline(?&options)?) \{? \\? (?P<mark>[|!@"+])
    | \\[^a-zA-Z] | %[^\n]*"""
)
_BOUND = re.compile(r"\\(begin|end)\s*\{([^{}]*)\}|\\(.)|(\$\$?)", re.DOTALL)
_NOT_TEXT = re.compile(
    r"\\(?:\w*(?:[vV]erbatim|listing)\w*|comment|alltt|tt|ttfamily|catcode|obeylines"
    r"|equation|align|gather|multline|\w*array|(?:display)?math)\b"
)


class Definitions:
    def __init__(self, text: str) -> None:
        self.bodies: dict[str, str] = {}
        self.with_default: set[str] = set()  # commands whose first argument stands in brackets
        self.verbatim_marks: set[str] = set()
        self._environments: dict[str, bool] = {}
        for found in _DEFINITION.finditer(text):
            if found["command"]:
                self.bodies[found["command"]] = found["body"][1:-1]
                self.with_default |= {found["command"]} if found["default"] else set()
            elif found["environment"]:
                is_prose = not (_NOT_TEXT.search(found["body"]) or self._unpaired(found["body"]))
                self._environments[found["environment"]] = is_prose
            elif found["theorem"] or found["listing"]:
                self._environments[found["theorem"] or found["listing"]] = bool(found["theorem"])
            elif found["mark"]:
                self.verbatim_marks.add(found["mark"])
        unpaired = {name: self._unpaired(body) for name, body in self.bodies.items()}
        # Such as \be and \ee for an equation.
        self.openers = {name for name, bounds in unpaired.items() if bounds & {"begin", "$"}}
        self.closers = {name for name, bounds in unpaired.items() if bounds & {"end", "$"}}

    def is_prose(self, environment: str) -> bool:
        return self._environments.get(environment, bool(_PROSE_ENVIRONMENTS.fullmatch(environment)))

    def _unpaired(self, body: str) -> set[str]:
        """Whether it leaves open ("begin") or closes ("end") something that is not prose, or may do either ("$")."""
        depth = dollars = 0
        for side, environment, escaped, dollar in _BOUND.findall(body):
            if (side and not self.is_prose(environment)) or (escaped and escaped in "[]()"):
                depth += 1 if (side or escaped) in ("begin", "[", "(") else -1
            dollars += bool(dollar)
        return {bound for bound, holds in (("begin", depth > 0), ("end", depth < 0), ("$", dollars % 2)) if holds}
