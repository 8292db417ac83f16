"""What the miner reads, right or wrong. The digests of the mined sets rest on it, and no other test sees it move."""

import pytest

from helpers import language
from spellbench.mining.prose import Document

MARKDOWN = """\
The first paragraph has *plain* markup and `code` in it.

!!! note

    An indented admonition is taken for a block of code.

:::{code-block} text

A colon fence is taken for an ordinary paragraph.

:::

```{note}
A directive in backquotes is taken for code as well.
```

{{< highlight text >}}

The body of a shortcode is read like any prose.

{{< /highlight >}}

Term

:   A definition goes on in a second paragraph here.

    That second paragraph is taken for code too.

The words of a <span translate="no">marked element</span> are read all the same.
"""
RST = """\
The first paragraph has *plain* markup and ``code`` in it.

.. note:: A directive that docutils knows is read as prose.

.. seealso:: A directive of Sphinx is left out of the set.
"""
LATEX = r"""\newcommand{\stress}[1]{\emph{#1}}
The argument of \stress{an own command} is left out of this sentence.

\begin{odd}
An unknown environment is read like any other prose.
\end{odd}
"""
HTML = """\
<odd-box>An unknown element is read like any other prose.</odd-box>
<p translate="no">This paragraph has no end tag at all.
<p>So the next one is left out with it.
"""
READ = {
    "a.md": (
        MARKDOWN,
        "The first paragraph has plain markup and _ in it.",
        "A colon fence is taken for an ordinary paragraph.",
        "The body of a shortcode is read like any prose.",
        "The words of a marked element are read all the same.",
    ),
    "a.rst": (
        RST,
        "The first paragraph has plain markup and _ in it.",
        "A directive that docutils knows is read as prose.",
    ),
    "a.tex": (
        LATEX,
        "The argument of _ is left out of this sentence.",
        "An unknown environment is read like any other prose.",
    ),
    "a.html": (HTML, "An unknown element is read like any other prose."),
}


@pytest.mark.parametrize("name", READ)
def test_the_miner_reads_no_dialect(name):
    text, *expected = READ[name]
    document = Document(name, text, language(), lambda word: True)
    assert [sentence.text for sentence in document.sentences_at(range(text.count("\n")))] == expected
