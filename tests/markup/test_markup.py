"""In each sample, the words that open with p are prose, and those that open with x are not."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spellbench import InputError
from spellbench.markup.passages import NOWHERE
from spellbench.markup.syntaxes import ENDINGS, passages_of, syntax_of

SAMPLES = {
    "markdown": """\
---
xkey: xvalue
---
# pa *pb* {#xanchor}

pc `xcode` [pd](xtarget "xtitle") <https://xlink.org> $xmath$ **pe**
pf <span class="xclass">pg</span> <code>xtag</code> [^xnote]

```xlanguage
xfenced
```

    xindented

> - ph
>   pi

| pj | pk |
|---|---|
| pl | `xcell` |

[xlabel]: xaddress
<div id="xid">pm</div>
""",
    "latex": r"""\documentclass{xclass}
\newcommand{\xmacro}{xbody}
\begin{document}
\section[xshort]{pa}\label{xlabel}
pb \emph{pc} $xmath$ \cite[xpage]{xkey} ``pd'' pe~\ref{xref} % xcomment
\begin{equation} xformula \end{equation}
\begin{verbatim} xcode } % \end{verbatim}
\href{xaddress%20}{pf} \verb|xverb| \unknown{xargument} pg\footnote{ph}
\begin{itemize}\item[xmark] pi\end{itemize}
\end{document}
""",
    "html": """\
<!DOCTYPE html><title>pa</title><style>xrule {}</style><!-- xcomment -->
<p class="xclass">pb <b>pc</b> &amp; <code>xcode</code> pd<br>pe {{ xvariable }}
<pre>xpre <pre>xinner</pre> xstill</pre><script>if (xa < xb) {}</script>
<span translate="no">xbrand</span><li>pf<img src="xfile"> pg
""",
    "rst": """\
pa pb
=====

pc ``xliteral`` :func:`xrole` |xsubstitution| xlink_ *pd*::

    xblock

.. code-block:: python

   xcode

.. note:: pe

.. xcomment

.. include:: xfile

- pf
  pg
""",
    "plain": "pa `xcode` pb\n\n```\nxfenced\n```\n- pc ``pd''\n",
}


def readable_words(text, syntax):
    """Those that could be changed, as the file has them at the places that the passages give."""
    spans = (
        passage.in_file(*word.span())
        for passage in passages_of(text, "sample", syntax)
        for word in re.finditer(r"\b[px][a-z]+\b", passage.text)
    )
    return [text[slice(*span)] for span in spans if span]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("syntax", SAMPLES)
def test_all_the_prose_and_nothing_else_is_read(syntax, line_end):
    text = SAMPLES[syntax].replace("\n", line_end)
    assert sorted(readable_words(text, syntax)) == re.findall(r"\bp[a-z]\b", text)


@pytest.mark.parametrize(
    ("syntax", "text"),
    [("latex", r"pa\c{c}pb pc\'pd"), ("html", "pa&eacute;pb pc<b>pd</b>"), ("markdown", "pa`x`pb pc&eacute;pd")],
)
def test_a_word_with_markup_inside_it_cannot_be_changed(syntax, text):
    assert readable_words(text, syntax) == []


MARKS = "pa pb é 😀 # * _ ` ``` $ \\ { } [ ] ( ) < > </p> <p> &amp; | - .. :: % \\emph \\begin{x}"


@pytest.mark.parametrize("syntax", ENDINGS)
@given(st.lists(st.sampled_from([*MARKS.split(), " ", " ", "\t", "\n", "\n\n", "\r\n", "\r", "\f"]), max_size=25))
def test_every_character_stands_where_the_passage_says_and_is_read_once(syntax, pieces):
    text = "".join(pieces)
    passages = passages_of(text, "sample", syntax)
    placed = [(c, at) for passage in passages for c, at in zip(*passage, strict=True) if at != NOWHERE]
    assert [text[at] for _, at in placed] == [character for character, _ in placed]
    assert len({at for _, at in placed}) == len(placed)


def test_the_ending_names_the_syntax_and_text_that_nests_too_deeply_gets_one_line():
    assert list(map(syntax_of, ["a.MD", "b.tex", "c.htm", "d.rst", "e.py"])) == [
        "markdown",
        "latex",
        "html",
        "rst",
        None,
    ]
    with pytest.raises(InputError, match=r"deep\.tex: cannot be read as latex .*--syntax plain"):
        passages_of("{" * 5000, "deep.tex")
