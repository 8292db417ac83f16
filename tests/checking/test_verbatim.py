"""Data and quotations, which `check` reports on but does not change."""

import re

import pytest

from spellbench.checking.findings import SureFinding
from spellbench.checking.guards import sure_only_if_safe
from spellbench.markup.syntaxes import reading_of

# In each text "wierd" must stay and "freind" must be mended.
PROSE = "\n\nMy freind sent this to me.\n"
DATA = [
    ("a.txt", "n\tform\n1\twierd\n2\tother"),
    ("a.txt", "It was wierd of him.\tIt was weird of him.\nSo it goes.\tSo it goes."),
    ("a.txt", "n,form\r\n1,wierd"),
    ("a.txt", 'n,text\n1,"A wierd day, he said."\n2,"Fine."'),
    ("a.txt", 'n,text\n1,"A day\nso wierd that\nit ended."\n2,Fine\n3,Good\n4,Bad'),
    ("a.txt", "form;note\nwierd;seen twice in the letters"),
    ("a.txt", "n, form\n1, wierd\n2, other"),
    ("a.txt", "n | form\n1 | a wierd one"),
    ("a.txt", "form     count\nwierd        3\nother       12"),
    ("a.txt", "form   class\nother  noun\nwierd  adjective\nlonger wierd"),
    ("a.txt", "1 wierd adjective\n2 other noun"),
    ("a.txt", "apple\nwierd\npear"),
    ("a.txt", "apple\n\nwierd\n\npear"),
    ("a.txt", "apple 12\nwierd 3\npear 1"),
    ("a.txt", "1. Apple\n2. wierd\n3. Pear"),
    ("a.txt", "wierd -> odd\nteh->the\nadn = and"),
    ("a.txt", "wierd weird\nadress: address\nuntill - until"),
    ("a.txt", "apple, wierd, pear"),
    ("a.txt", "apple NOUN\nwierd ADJ\npear NOUN"),
    ("a.txt", "adress (address)\nwierd (weird)\npear [noun]"),
    ("a.txt", "+-------+---+\n| other | 4 |\n+-------+---+\n| wierd | 5 |\n+-------+---+"),
    ("a.txt", "│ other │ one │\n├───────┼─────┤\n│ wierd │ two │"),
    ("a.txt", "an apple 12\nso very wierd 3\npear 1"),
    ("a.txt", "Ann, 34, a wierd old house, York\nBob, 51, flat, Leeds"),
    ("a.md", "| phrase | n |\n|---|---|\n| so wierd | 12 |\n| My freind wrote this. | 3 |"),
    ("a.html", "<table><tr>\n<td>7</td>\n<td>so wierd</td></tr><tr><td>a freind</td><td>no</td></tr></table>"),
    ("a.tex", "\\begin{tabular}{ll}\nso wierd & 12 \\\\\nmy freind & no \\\\\n\\end{tabular}"),
    ("a.md", "- apple\n- wierd\n- pear"),
    ("a.md", "n\tform\n1\twierd"),
    ("a.md", "| form | note |\n|---|---|\n| wierd | my freind wrote it |"),
    ("a.html", "<table><tr><td>wierd</td><td>my freind wrote it</td></tr></table>"),
    ("a.html", "<ul><li>apple</li><li>wierd</li><li>pear</li></ul><p>"),
    ("a.tex", "\\begin{tabular}{ll}\nwierd & my freind wrote it \\\\\n\\end{tabular}"),
]
QUOTATIONS = [
    ("a.md", 'She wrote "a wierd old day" [sic] to her freind.'),
    ("a.md", 'Her freind wrote "a wierd [*sic*] and wierd day" and "my freind".'),
    ("a.md", "> A wierd day. It was\n> wierd \\[sic\\] indeed."),
    ("a.txt", "Her freind wrote “it was wierd.\nSo wierd.” (Sic!) Then her freind left."),
    ("a.txt", "Her freind's note says 'it's wierd, isn't it wierd' [sic]."),
    ("a.txt", "Her freind wrote « wierd et wierd » (sic)."),
    ("a.txt", "Her freind called it wierd [sic] and her freind left."),
    ("a.txt", "A freind came. He said that it was over [sic]."),
    ("a.html", '<p>A <a href="/">freind</a> wrote <q>a wierd, wierd day</q> [<i>sic</i>].</p><p>'),
    ("a.html", "<blockquote><p>So wierd.</p>\n\n<p>It was wierd [sic].</p></blockquote><p>"),
    ("a.tex", "Her freind wrote ``a wierd, wierd day''~[\\emph{sic}]."),
]
ORDINARY = [
    ("a.txt", "freind"),
    ("a.txt", "Dear freind,\nThanks again.\nYours,\nAnn"),
    ("a.txt", "Call a freind\nBuy milk\nWalk home"),
    ("a.txt", "Old freind\nNew house\nLong road"),
    ("a.txt", "Well, my freind, it is late,\nand we, as ever, must go."),
    ("a.txt", "My freind paid 1,000 for it and\nthen 2,000 for the other one."),
    ("a.txt", "It is so.  My freind came.\nIt is ok.  We then left."),
    ("a.txt", "\tMy freind came.\n\tWe left."),
    ("a.txt", "1.\tCall a freind.\n2.\tGo home."),
    ("a.txt", "My freind counted these:\nn\tform\n1\tone\n2\ttwo\nMy freind was right."),
    ("a.txt", 'She wrote "my freind is here" on the basic (sick) form.'),
    ("a.txt", "My freind in May\n----------------\nIt rained in 1990\nand so we stayed at home until 1991"),
    ("a.md", "- My freind came.\n- We left\n- Then a freind called"),
    ("a.md", "| key   | meaning           |\n|---|---|\n| a     | what a freind has |\n| other | what is left      |"),
    ("a.md", "1.  Call a freind.\n2.  Go home."),
]


def mended(text, name):
    """The words that would be changed, if a model were sure of every one."""
    right = {"wierd": "weird", "freind": "friend"}
    found = [SureFinding(1, 1, *m.span(), m[0], [right[m[0]]], 1.0, "") for m in re.finditer("wierd|freind", text)]
    judged = sure_only_if_safe(found, text, reading_of(text, name), name, None)
    assert len(judged) == len(found)
    return [finding.word for finding in judged if finding.is_sure]


@pytest.mark.parametrize("rest", ["", PROSE])
@pytest.mark.parametrize(("name", "text"), DATA + QUOTATIONS + ORDINARY)
def test_only_the_writers_own_prose_is_changed(name, text, rest):
    assert mended(text + rest, name) == ["freind"] * (text + rest).count("freind")


@pytest.mark.parametrize("text", ["wierd\npear\n", "# seen\nwierd\npear\n# not seen\nplum\n", "n,form\n\n1,wierd\n\n"])
def test_a_file_that_is_only_data_may_be_short(text):
    assert mended(text, "a.txt") == []
