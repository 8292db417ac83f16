"""In each sample, the words that open with p and have two letters are prose, and those that open with x are not."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spellbench.markup.passages import NOWHERE
from spellbench.markup.safe_edits import safe_edits
from spellbench.markup.stretches import unread_stretches
from spellbench.markup.syntaxes import passages_of, reading_of
from spellbench.text.edits import Edit, apply_edits

SAMPLES = {
    "mkdocs.md": """\
template: xfile

!!! xkind "pa"

    pb :xemoji: ++xkey++ [xreference][] \\(xmath\\) [xname]

        xcode

    ??? tip
        pc ![](xfile){ width=xwide }

=== "xtab"

    ``` py
    xcode
    ```

    pd

::: xmodule.xname
    xoption: xvalue

/// note | pe
pf
///

--8<-- "xfile"

*[xabbreviation]: pg

xterm
:   ph

    pi
""",
    "myst.md": """\
(xlabel)=
% xcomment

```{note} pa
:class: xclass

pb {xrole}`xtarget` {{ xsubstitution }}
```

::::{tab-set}
:::{tab-item} xtab
---
sync: xkey
---
pc
:::
:::{code-block} python
xcode

xcode
:::
::::

```{xdirective} xargument
xbody
```

- pd
  :::{figure} xfile
  pe
  :::

::: {.callout-note}
pf
::: xunknown
xbody
:::
pg
:::

\\begin{align}
xmath
\\end{align}

```{r xchunk}
xcode
```
ph
""",
    "jekyll.md": """\
\ufeff---
title: xtitle
---
pa `{% highlight c %}` pb [pc]({{ site.url }}/xpage)

{% highlight ruby %}
xcode

```
xcode
{% endhighlight %}

{% if xcondition %}
pd
{% endif %}
{% raw %}
    xcode
{% endraw %}

{%- comment -%} xnote {%- endcomment -%} pe <span translate="no">xbrand</span>

<div><pre>
xcode

xcode
</pre></div>

{::comment}
xnote
{:/comment}

pf
""",
    "hugo.md": """\
{
  "title": "xtitle"
}

pa {{< ref "xpage" >}} pb

{{< highlight go >}}
xcode

xcode
{{< /highlight >}}

{{< figure src="xfile"

   alt="xtext" >}}

{{% xaside %}}
pc
{{% /xaside %}}

{{< note >}} pd {{< /note >}}

{{< tabs >}}
{{< tab "C" >}}xcode{{< /tab >}}
{{% tab "Words" %}} pe {{% /tab %}}
{{< /tabs >}}
""",
    "own.tex": r"""\documentclass{article}
\newcommand{\start}{\begin{equation}} \def\stop{\end{equation}}
\newcommand{\bi}{\begin{itemize}} \newcommand{\ei}{\end{itemize}}
\newenvironment{middle}{\begin{center}}{\end{center}}
\newenvironment{note}{\verbatim}{\endverbatim}
\newtheorem{hunch}{xtitle}
\newcommand{\stress}[1]{\textbf{#1}} \newcommand\louder[2][xdefault]{\stress{#2}}
\newcommand{\term}[1]{\emph{#1}\label{#1}} \newcommand{\code}[1]{{\tt #1}}
\newcommand{\link}[2]{\href{#1}{#2}} \def\again#1{\again{#1}}
\MakeShortVerb{\|}
% \begin{document}
\begin{document}
pa \start xmath \stop pb \start xmath \end{equation} pc \beq xmath \eeq
\bi \item pd \ei
\begin{middle} pe \end{middle} \begin{hunch}[xname] pf \end{hunch} \begin{note} xcode \end{note}
\stress{pg} \louder[xoption]{ph} \term{xkey} \code{xcode} \link{xaddress}{pi} \again{xargument}
|xcode % $| pj
\end{document}
xafter
""",
    "packages.tex": r"""\input xfile
pa \citep[p. 3] {xkey} pb \cite [xpage]
  {xkey} pc \LaTeX{} pd {\em pe} {\tt xcode}
\begin{pycode}
xcode = "{ $ %"
\end{pycode}
\begin{IEEEeqnarray}{rCl} xmath \end{IEEEeqnarray}
\begin{xouter} \begin{xouter} xa \end{xouter} xb \end{xouter}
pf \lstinline{xcode % xb} pg \mintinline{c}{xcode % }  ph \py|xcode| \verb+xcode+
\begin{tabular} {xcolumns} pi & pj \\[2pt] \end{tabular}
\iffalse xdraft \ifx\a\b xa \fi xb \else pk \fi
$xmath \text{ xif $xb$ } \in [0, 1)$ pl \(xmath]\) \href{xaddress#%}{pm}
\def\later#1{\begin{equation} xbody} pn \unclosed{xargument

po
\endinput
xafter
""",
    "omitted.html": """\
---
layout: xlayout
---
<head translate=no><title>xtitle</title><body>
<p translate=no>xa<p>pa
<ul><li spellcheck=FALSE>xb<ul><li>xc</ul>xd<li>pb <code>xcode<li>pc</ul>
<table><tr><td class="a notranslate">xe<td>pd<tr translate=no><td>xf<tr><td>pe</table>
<dl><dt translate=no>xg<dd>pf</dl><div><p translate=no>xh</div>pg
<select><option>xvalue<option>xvalue</select><my-editor><p>xcode</my-editor>
<p>ph <?php echo $a->xname; ?> {% if a > xb %} pi $xmath$ <![ xodd ]> &# &#<p><b class="a xclass b">pj</b>
{% highlight c %} xcode {% endhighlight %}
""",
    "sphinx.rst": """\
:slug: xslug

.. seealso:: pa

.. versionchanged:: 2.0
   pb

.. xdirective:: xargument

   xbody
""",
}


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("name", SAMPLES)
def test_all_the_prose_and_nothing_else_is_read(name, line_end):
    text = SAMPLES[name].replace("\n", line_end)
    read = [
        text[slice(*span)]
        for passage in passages_of(text, name)
        for word in re.finditer(r"\b[px][a-z]+\b", passage.text)
        if (span := passage.in_file(*word.span()))
    ]
    assert sorted(read) == re.findall(r"\bp[a-o]\b", text)


@pytest.mark.parametrize("name", SAMPLES)
@given(st.data())
def test_in_a_shuffled_sample_every_character_stands_where_the_passage_says(name, data):
    pieces = re.findall(r"[^\s]+\s*|\s+", SAMPLES[name]) + SAMPLES[name].splitlines(keepends=True)
    text = "".join(data.draw(st.lists(st.sampled_from(pieces), max_size=12)))
    placed = [(c, at) for passage in passages_of(text, name) for c, at in zip(*passage, strict=True) if at != NOWHERE]
    assert [text[at] for _, at in placed] == [character for character, _ in placed]
    assert len({at for _, at in placed}) == len(placed)


GRID = "+------+---+\n| {} | b |\n+------+---+\n"


@pytest.mark.parametrize(
    ("name", "text", "typed", "meant", "is_made"),
    [
        ("a.rst", GRID, "adog", "dogs", True),
        ("a.rst", GRID, "adog", "a dog", False),
        ("a.rst", "======= ===\n{} b c\n======= ===\n", "a a a", "a", False),  # c would move to the first cell
        ("a.rst", "{}\n=======\n", "recieve", "receive", False),
        ("a.rst", "We {}::\n\n    code\n", "recieve", "receive", True),
        ("a.md", "# What we {}\n", "recieve", "receive", False),
        ("a.md", "What we {}\n---\n", "recieve", "receive", False),
        ("a.md", "<h2>What we {}</h2>\n", "recieve", "receive", False),
        ("a.md", "# What we {} {{#list}}\n", "recieve", "receive", True),
        ("a.md", "See [teh {}].\n\n[teh list]: a.html\n", "lsit", "list", False),  # it would become a link
        ("a.md", "See [the {}](a.html).\n", "lsit", "list", True),
        ("a.md", GRID, "adog", "a dog", False),
        ("a.md", "| a | b |\n|---|---|\n| {} | c |\n", "adog", "a dog", True),
        ("a.md", "Text\n{} - one\n", "the", "", False),  # it would become a list
        ("a.tex", "\\section{{What we {}}}", "recieve", "receive", True),
        ("a.tex", "It is {} here.", "percent", "%", False),
        ("a.html", "<h1>What we {}</h1>", "recieve", "receive", True),
        ("a.html", "<p>One {} two.", "b", "<b>", False),
    ],
)
def test_an_edit_is_made_only_if_the_structure_stays(name, text, typed, meant, is_made):
    around = "First wrod.\n\n{}\n\nLast wrod.\n"
    start, source = around.index("{") + text.format("@").index("@"), around.format(text.format(typed))
    edits = [Edit(*match.span(), "word") for match in re.finditer("wrod", source)]
    edits.insert(1, Edit(start, start + len(typed), meant))
    fixed = apply_edits(source, safe_edits(source, reading_of(source, name), edits, name, None))
    assert fixed == around.replace("wrod", "word").format(text.format(meant if is_made else typed))


@pytest.mark.parametrize(
    ("name", "body", "lines"),
    [
        ("a.md", "```\n" + "This fence was never closed, so all is code.\n" * 30, [(3, 33)]),
        ("a.md", "```\n" + "call(1)\n" * 50 + "```\n\nMore.", []),
        ("a.tex", "\\begin{odd}\n" + "call(1)\n" * 250 + "\\end{odd}\nMore.", [(3, 254)]),
        ("a.md", f"![chart](data:image/svg+xml;base64,{'Ab1+' * 9000})\n", []),
        ("a.rst", "Ab1+" * 9000, []),
    ],
    ids=["unclosed", "listing", "environment", "image", "data"],
)
def test_a_long_stretch_without_prose_is_told_of(name, body, lines):
    text = f"Some prose.\n\n{body}"
    passages = passages_of(text, name)
    assert max(len(passage.text) for passage in passages) < 20
    assert [tuple(text.count("\n", 0, at) + 1 for at in span) for span in unread_stretches(text, passages)] == lines
