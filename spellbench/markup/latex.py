"""The prose of LaTeX, by pylatexenc. A command's arguments are prose only if it is known to print them."""

import logging
import re
from collections.abc import Sequence
from typing import Any

from pylatexenc import latexwalker, macrospec

from .passages import OPAQUE, Passage, PassageWriter

logging.getLogger("pylatexenc").setLevel(logging.ERROR)
_INLINE = {"emph", "textbf", "textit", "textsc", "textsf", "textrm", "textsl", "underline", "mbox", "enquote"}
_APART = {"part", "chapter", "section", "subsection", "subsubsection", "paragraph", "subparagraph", "caption"}
_APART |= {"title", "frametitle", "footnote", "footnotetext", "thanks", "marginpar"}
_PRINTING_THE_SECOND = {"href", "textcolor"}
_BREAKING = {"item", "par", "\\", "newline", "newpage", "hline", "maketitle"}
_SILENT = {"noindent", "centering", "em", "bf", "it", "itshape", "bfseries", "small", "large", "label", "index"}
_WITHOUT_ARGUMENTS = _BREAKING | _SILENT - {"label", "index"}
READ_COMMANDS = _INLINE | _APART | _PRINTING_THE_SECOND | _WITHOUT_ARGUMENTS  # prose may follow them in braces
_DEFINING = {"def", "gdef", "edef", "xdef", "let", "newcommand", "renewcommand", "providecommand"}
_NOT_PROSE = re.compile(
    r"(?:equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|math|array|split|cases|\w?matrix"
    r"|tikzpicture|tikzcd|picture|algorithm\w*|thebibliography)\*?"
)
# Where % and { are plain characters, which the parser cannot know of other packages' commands.
_VERBATIM = re.compile(
    r"(?<!\\)%[^\r\n]*"
    r"|\\begin\{(?P<name>[BL]?[Vv]erbatim\*?|lstlisting|minted|comment|filecontents\*?|alltt)\}.*?\\end\{(?P=name)\}"
    r"|\\(?:verb\*?|lstinline(?:\[[^\]]*\])?|mintinline\{\w+\})(?P<mark>[^\w\s{])[^\r\n]*?(?P=mark)"
    r"|\\(?:url|path)\{[^{}]*\}|(?<=\\href\{)[^{}]*",
    re.DOTALL,
)
_IN_TEXT = re.compile(r"(?P<end>(?:\r\n?+|\n)[ \t]*(?:\r\n?+|\n)|&)|(?P<quote>``|'')|(?P<space>~)|_+|#\d")
_OPTIONS = re.compile(r"\*?(?:\[[^\[\]]*\])*")


class _Reader:
    def __init__(self, source: str) -> None:
        self.source = _VERBATIM.sub(lambda m: m[0] if m[0][:1] == "%" else OPAQUE * len(m[0]), source)
        self.writer = PassageWriter(source)
        self._done = 0  # what lies before this is read, or is the argument of a command

    def read(self, nodes: Sequence[Any]) -> None:
        for at, node in enumerate(nodes):
            if node.pos + node.len <= self._done or (node.pos < self._done and not _is(node, "Chars")):
                continue
            if _is(node, "Chars"):
                self._text(max(node.pos, self._done), node.pos + node.len)
            elif _is(node, "Group"):
                self.read(node.nodelist)
            elif _is(node, "Macro"):
                self._command(node, nodes, at + 1)
            elif _is(node, "Environment"):
                self._environment(node)
            elif _is(node, "Math"):
                self.writer.stand_in()
            elif _is(node, "Comment") and self.source[node.pos - 1 : node.pos].isalpha():
                self.writer.stand_in()  # it joins the word before it to the next line

    def _text(self, start: int, end: int) -> None:
        for match in _IN_TEXT.finditer(self.source, start, end):
            self.writer.prose(start, match.start())
            if match["end"]:
                self.writer.end_passage()
            else:
                self.writer.stand_in('"' if match["quote"] else " " if match["space"] else OPAQUE)
            start = match.end()
        self.writer.prose(start, end)

    def _arguments(self, end: int, nodes: Sequence[Any], following: int) -> list[Any]:
        """The groups that follow `end` directly, or after options in brackets. They count as read."""
        groups = []
        for at in range(following, len(nodes) + 1):
            end = _OPTIONS.match(self.source, end).end()  # type: ignore[union-attr]
            if at == len(nodes) or nodes[at].pos > end or (nodes[at].pos == end and not _is(nodes[at], "Group")):
                break
            if nodes[at].pos == end:
                groups.append(nodes[at])
                end += nodes[at].len
        self._done = end
        return groups

    def _command(self, node: Any, nodes: Sequence[Any], following: int) -> None:
        name, writer = node.macroname, self.writer
        if name in _DEFINING:  # up to the end of its body
            bodies = (other for other in nodes[following : following + 8] if _is(other, "Group"))
            body = next(bodies, node) if name != "let" else node
            self._arguments(body.pos + body.len, nodes, following)
            return
        if name in _WITHOUT_ARGUMENTS or name in (" ", ",", "%", "&", "$", "#"):
            self._done = _OPTIONS.match(self.source, node.pos + node.len).end()  # type: ignore[union-attr]
            writer.end_passage() if name in _BREAKING else writer.stand_in(
                "" if name in _SILENT else name.strip(",") or " "
            )
            return
        groups = self._arguments(node.pos + node.len, nodes, following)
        printed = groups[1:2] if name in _PRINTING_THE_SECOND else groups[:1] if name in _INLINE | _APART else []
        if not printed:
            # The space after a command is swallowed; after an accent, the letter is still part of the word.
            writer.stand_in(
                "" if name in _SILENT else OPAQUE + " " * (len(name) > 2 and not groups and bool(node.macro_post_space))
            )
            return
        end, self._done = self._done, printed[0].pos
        if name in _APART:
            writer.end_passage()
        self.read(printed)
        if name in _APART:
            writer.end_passage()
        self._done = end

    def _environment(self, node: Any) -> None:
        if _NOT_PROSE.fullmatch(node.environmentname):
            self.writer.stand_in(f" {OPAQUE} ")
            return
        self.writer.end_passage()
        if node.nodelist:
            self._arguments(node.nodelist[0].pos, node.nodelist, 0)
            self.read(node.nodelist)
        self.writer.end_passage()


def _is(node: Any, kind: str) -> bool:
    return isinstance(node, getattr(latexwalker, f"Latex{kind}Node"))


def passages(source: str) -> list[Passage]:
    reader = _Reader(source)
    # With no definitions, no command takes arguments: they are the groups after it.
    context = macrospec.LatexContextDb()
    context.set_unknown_macro_spec(macrospec.MacroSpec(""))
    context.set_unknown_environment_spec(macrospec.EnvironmentSpec(""))
    nodes, *_ = latexwalker.LatexWalker(reader.source, context, tolerant_parsing=True).get_latex_nodes()
    body = [node for node in nodes if _is(node, "Environment") and node.environmentname == "document"]
    reader.read(body or nodes)
    return reader.writer.finished()
