import csv
import io

from spellbench.reporting.layout import Table, as_csv, as_latex, as_markdown, as_text

HOSTILE = "a|<b>\x1b[2J\nc"
TABLE = Table("set", [("", "model"), ("detection", "F1")], [[HOSTILE, "1.0"]])


def test_users_text_stays_text():
    assert as_text(TABLE).splitlines()[-1] == r"a|<b>\x1b[2J c        1.0"
    assert as_markdown(TABLE).splitlines()[-1] == r"| a\|\<b\>\\x1b\[2J c | 1.0 |"
    assert list(csv.reader(io.StringIO(as_csv([["=1+1", HOSTILE, -1]])))) == [["'=1+1", HOSTILE, "-1"]]


def test_latex_has_no_command_of_the_users():
    table = TABLE._replace(rows=[[r"[1] \input{x} 5% a_b & $c$ #1 ~^", "1.0"]])
    expected = r"{[}1{]} \textbackslash{}input\{x\} 5\% a\_b \& \$c\$ \#1 \textasciitilde{}\textasciicircum{} & 1.0 \\"
    assert expected in as_latex(table).splitlines()


def test_columns_line_up_on_a_terminal_in_any_script():
    table = Table("set", [("", "model"), ("", "F1")], [["한국어 모델", "1.0"], ["cafe\u0301", "2.0"], ["plain", "3.0"]])
    assert as_text(table).splitlines()[-3:] == ["한국어 모델    1.0", "cafe\u0301           2.0", "plain          3.0"]
