import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spellbench.exceptions import InputError
from spellbench.text.edits import Edit, apply_edits, match_case
from spellbench.text.files import read_lines
from spellbench.text.sentences import sentence_spans
from spellbench.text.tokens import Kind, tokenise


@given(st.text(), st.booleans())
def test_tokens_point_into_the_text_in_order(text, hyphenated):
    done = 0
    for token in tokenise(text, hyphenated):
        assert done <= token.start < token.end
        assert text[token.start : token.end] == token.text
        assert not any(char.isalnum() for char in text[done : token.start])
        done = token.end
    assert not any(char.isalnum() for char in text[done:])


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        *((word, Kind.WORD) for word in ["naïve", "cafe\u0301", "ёжик", "كَتَبَ", "한국어", "co\xadoperate"]),
        *((word, Kind.CONTRACTION) for word in ["don't", "rock’n’roll", "'s"]),
        *((word, Kind.NUMBER) for word in ["1,200.50", "3rd", "B2B", "snake_case", "10:30"]),
        *((word, Kind.URL) for word in ["https://a.org/teh?x=1", "teh@mail.org", "www.teh.de", "teh.com/x", "#teh"]),
    ],
)
def test_one_token(text, kind):
    assert [(token.text, token.kind) for token in tokenise(f"{text}.")] == [(text, kind), (".", Kind.PUNCTUATION)]


def test_hyphens_join_only_where_the_language_asks():
    assert [token.text for token in tokenise("кто-то", True)] == ["кто-то"]
    assert [token.text for token in tokenise("well-known")] == ["well", "-", "known"]


def test_sentences():
    text = '  Mr. Smith met J. Doe in the U.S. Army. "Why?" He paid 3.5 dollars... then left! ماذا؟ نعم  '
    assert [text[start:end] for start, end in sentence_spans(text, {"mr"})] == [
        "Mr. Smith met J. Doe in the U.S. Army.",
        '"Why?"',
        "He paid 3.5 dollars... then left!",
        "ماذا؟",
        "نعم",
    ]


def test_edits_change_nothing_else():
    assert apply_edits(" A\tpeace  of cake\n", [Edit(13, 17, "pie"), Edit(3, 8, "piece")]) == " A\tpiece  of pie\n"
    with pytest.raises(ValueError, match="overlaps"):
        apply_edits("abcdef", [Edit(0, 3, ""), Edit(2, 4, "")])


@pytest.mark.parametrize(
    ("original", "expected"), [("peace", "piece"), ("Peace", "Piece"), ("PEACE", "PIECE"), ("A", "Piece")]
)
def test_a_replacement_takes_the_case(original, expected):
    assert match_case("piece", original) == expected


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_lines_end_only_at_line_ends(tmp_path, encoding, pack):
    (tmp_path / "a").write_bytes(pack("один\u2028два\r\n\r\nтри\x0cчетыре".encode(encoding)))
    assert read_lines(tmp_path / "a") == ["один\u2028два", "", "три\x0cчетыре"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("да\n".encode() + b"\xff", "a:2: not utf-8"),
        (b"a\n\n\0", "a:3: a binary file"),
        (gzip.compress(b"text" * 100, mtime=0)[:-9], "cut off"),
    ],
    ids=["stray byte", "nul", "cut gzip"],
)
def test_unreadable_files(tmp_path, content, message):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_lines(tmp_path / "a")
