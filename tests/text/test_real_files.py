"""Files as people save them give what the clean file gives, or a message with the cause."""

import csv
import io
import json
import textwrap
import unicodedata

import openpyxl
import pytest

from helpers import conllu, language, run_records, toy_text, write_files
from spellbench.cli.main import main
from spellbench.data import corpus_sources, pair_sources
from spellbench.data.columns import parallel_lines
from spellbench.exceptions import InputError
from spellbench.text import decoding
from spellbench.text.files import read_lines, read_word_list, read_word_sets
from spellbench.text.rewriting import write_back
from spellbench.text.tidying import LONGEST_LINE, LONGEST_SENTENCE, LONGEST_WORD

SAMPLES = {
    "cp1250": "Juče smo išli u školu, a već sutra ćemo učiti još više.",
    "cp1251": "Вчера мы ходили в школу, а завтра будем читать новую книгу.",
    "cp1252": "Après la fête, mon père était déjà très près de la fenêtre, même là.",
    "cp1256": "ذهب الولد إلى المدرسة في الصباح ثم عاد إلى البيت.",
    "cp949": "우리 학교 앞에 있는 작은 식당 에서 오늘 점심 을 먹었다.",
}
PAIRS = [('"a peace", of cake', '"a piece", of cake'), ("null", "NA"), ("nan; café", "nan;\u2028cafés\x0c!")]


def lines_of(path, content, encoding=None):
    path.write_bytes(content)
    return read_lines(path, encoding)


def pairs_of(path):
    return [(pair.source, pair.target) for pair in pair_sources.files(str(path)).test]


def sentences_of(path, code="en", **options):
    return [text for document in corpus_sources.files(language(code), str(path), **options) for text in document.texts]


@pytest.mark.parametrize("encoding", SAMPLES)
def test_code_pages_and_unmarked_utf16_are_detected(tmp_path, caplog, encoding, monkeypatch):
    lines = ["plain opening", *[SAMPLES[encoding]] * 3]
    for saved_as in (encoding, "utf-16-le", "utf-16-be"):
        assert lines_of(tmp_path / "a", "\r\n".join(lines).encode(saved_as)) == lines
    assert f"read as {encoding}" in caplog.text
    monkeypatch.setattr(decoding, "_PIECE", 7)  # so that the first pieces are ASCII, and characters straddle them
    assert lines_of(tmp_path / "a", "\n".join(lines).encode(encoding)) == lines


def test_a_named_encoding_is_used_unless_the_file_has_a_byte_order_mark(tmp_path):
    assert lines_of(tmp_path / "a", "дом".encode("cp866"), "cp866") == ["дом"]
    for marked in ("utf-8-sig", "utf-16", "utf-32"):
        assert lines_of(tmp_path / "a", "дом".encode(marked), "cp866") == ["дом"]


@pytest.mark.parametrize("encoding", SAMPLES)
def test_a_stray_byte_does_not_turn_utf8_into_a_code_page(tmp_path, encoding):
    with pytest.raises(InputError, match=r"a:2: not utf-8 text; .* name its encoding"):
        lines_of(tmp_path / "a", SAMPLES[encoding].encode() + b"\nit\x92s")


def test_a_picture_is_refused(tmp_path):
    with pytest.raises(InputError, match="a:1: a binary file"):
        lines_of(tmp_path / "a", b"\x89PNG\0\0\x01" + bytes(range(128, 256)))


@pytest.mark.parametrize("encoding", ["cp1251", "koi8-r", "utf-16-be", "utf-16", "utf-8-sig"])
def test_a_file_is_written_back_in_the_encoding_that_was_detected(tmp_path, encoding):
    [text] = lines_of(tmp_path / "a", SAMPLES["cp1251"].encode(encoding))
    write_back(str(tmp_path / "a"), text, "Новая книга.", None)
    assert (tmp_path / "a").read_bytes() == "Новая книга.".encode(encoding)


@pytest.mark.parametrize(("code", "encoding"), [("sr", "cp1250"), ("ru", "cp1251"), ("ar", "cp1256"), ("ko", "cp949")])
def test_every_reader_sees_through_invisible_differences(tmp_path, code, encoding):
    clean = SAMPLES[encoding]
    first, second = clean.split()[:2]

    def marked(text):
        return "\u200f" + unicodedata.normalize("NFD", f"{text[0]}\xad{text[1:]}").replace(" ", "\xa0", 1) + "\u200e"

    rows = {"a.txt": marked(clean), "a.tsv": f"\ufeffsource\ttarget\n{marked(clean)}\t{marked(clean)}"}
    rows |= {"words": f"{marked(first)}\t12\r\n\r\n{second}", "sets": f"{marked(first)}; {second}"}
    write_files(tmp_path, rows | {"a.conllu": conllu(f"1 {marked(first)} _ X 0")})
    assert sentences_of(tmp_path / "a.txt", code) == [clean]
    assert sentences_of(tmp_path / "a.conllu", code) == [first]
    assert pairs_of(tmp_path / "a.tsv") == [(clean, clean)]
    assert parallel_lines([tmp_path / "a.txt"]) == [[clean]]
    assert [read_word_list(tmp_path / "words")] == read_word_sets(tmp_path / "sets") == [[first, second]]
    assert language(code).sentence(marked(clean)).forms == language(code).sentence(clean).forms


def test_the_offsets_of_edits_follow_the_tidied_text(tmp_path):
    edit = {"start": 6, "end": 9, "replacement": "the"}
    (tmp_path / "a.jsonl").write_text(
        json.dumps({"source": "cafe\u0301 teh", "target": "cafe\u0301 the", "edits": [edit]})
    )
    [pair] = pair_sources.files(str(tmp_path / "a.jsonl")).test
    assert pair.source[pair.edits[0].start : pair.edits[0].end] == "teh"


@pytest.mark.parametrize("width", [40, 72, 100])
@pytest.mark.parametrize("between", ["\n\n", "\n"])
def test_hard_wrapped_paragraphs(tmp_path, width, between):
    paragraphs = [" ".join(document.split()) for document in toy_text().split("\n\n")[:6]]
    write_files(tmp_path, {"wrapped.txt": between.join(textwrap.fill(text, width) for text in paragraphs)})
    assert sentences_of(tmp_path / "wrapped.txt") == [line for line in toy_text().split("\n") if line][:240]


def test_lines_without_stops_are_joined_only_when_asked(tmp_path):
    lines = ["the cook bakes", "a sailor maps the deep lake and the calm coast today", "we ride", "the miner digs"] * 9
    write_files(tmp_path, {"a.txt": "\n".join(lines)})
    assert sentences_of(tmp_path / "a.txt") == lines
    assert sentences_of(tmp_path / "a.txt", wrapped=True) == [" ".join(lines)]


@pytest.mark.parametrize("ending", ["csv", "tsv"])
@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize(
    "shape",
    [
        lambda rows: rows,
        lambda rows: [[" SOURCE ", "Gold"], *rows],
        lambda rows: [
            ["My set, second draft", ""],
            [],
            ["Source text", "correction"],
            rows[0],
            ["", ""],
            *rows[1:],
            [],
        ],
        lambda rows: [["id", "target", "note", "source"], *([n, t, "", s] for n, (s, t) in enumerate(rows))],
    ],
)
def test_tables(tmp_path, ending, delimiter, quoting, shape):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(shape(PAIRS))
    (path := tmp_path / f"мой [1], a.{ending}").write_bytes(text.getvalue().encode())
    assert pairs_of(path) == PAIRS


@pytest.mark.parametrize("delimiter", ";\t")
@pytest.mark.parametrize(
    "pairs",
    [
        [('"Go hoem', '"Go home'), ("now", "now"), ('and rest"', 'and rest"')],
        [('"No," he siad', '"No," he said'), ("fine", "fine")],
        [('"Teh end"', '"The end"'), ('a 5" nail', 'a 5" nail')],
    ],
)
def test_raw_quotes_stay_in_their_sentences(tmp_path, delimiter, pairs):
    (tmp_path / "a.csv").write_text("\n".join(map(delimiter.join, [("source", "target"), *pairs])))
    assert pairs_of(tmp_path / "a.csv") == pairs


def test_a_workbook(tmp_path, caplog):
    book = openpyxl.Workbook()
    book.active.append(["notes on another sheet"])
    sheet = book.create_sheet("pairs")
    for row in [["A title"], [], ["n", "Source", "Correction"], [1, "null", "NA"], [], [2, 1984, 1984]]:
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    assert pairs_of(tmp_path / "a.xlsx") == [("null", "NA"), ("1984", "1984")]
    assert sentences_of(tmp_path / "a.xlsx", column="source") == ["null", "1984"]
    assert "only the sheet 'pairs' is read" in caplog.text
    (tmp_path / "a.xlsx").write_bytes((tmp_path / "a.xlsx").read_bytes()[:300])
    with pytest.raises(InputError, match="not an xlsx workbook"):
        pairs_of(tmp_path / "a.xlsx")


def test_parallel_files_never_shift(tmp_path):
    lines = toy_text().splitlines()[:20]
    write_files(tmp_path, {"s": "a\u2028b\x0cc\nd", "t": "a b c\r\nd\r\n\r\n", "all": "\n".join(lines)})
    write_files(tmp_path, {"slipped": "\n".join([*lines[:7], *lines[8:], "The end."])})
    assert parallel_lines([tmp_path / "s", tmp_path / "t"]) == [["a\u2028b\x0cc", "d"], ["a b c", "d"]]
    with pytest.raises(InputError, match="slipped:8: from here on"):
        parallel_lines([tmp_path / "all", tmp_path / "slipped"])


def test_nothing_is_passed_over_in_silence(tmp_path, toy, caplog, capsys):
    write_files(
        tmp_path, {"text/a.txt": "Title\n" + SAMPLES["cp1251"], "text/b.docx": "", "text/c.jsonl": '{"text": null}'}
    )
    sentences_of(tmp_path / "text")
    for message in ("a.txt:2: this text is not in the script", "b.docx: not read", "c.jsonl:1: this row has no text"):
        assert message in caplog.text
    write_files(tmp_path, {"a.tsv": f"source\ttarget\nab\t\n{SAMPLES['cp1251']}\tб"})
    run_records(tmp_path / "out", *toy, "model=identity", f"dataset.path={tmp_path / 'a.tsv'}")
    warnings = capsys.readouterr().err
    assert "a.tsv:2: one side of this pair is empty" in warnings
    assert "a.tsv:3: this set is not in the script of language=en" in warnings


@pytest.mark.parametrize(
    ("unit", "size", "what"),
    [("a", LONGEST_WORD, "word"), ("a ", LONGEST_SENTENCE, "sentence"), ("A. ", LONGEST_LINE, "line")],
)
def test_past_a_limit_every_command_refuses(tmp_path, toy_file, capsys, unit, size, what):
    (path := tmp_path / "a.txt").write_text("Fine.\n\n" + unit * (size // len(unit) + 2))
    for command in (
        ["score", *(f"--{name}={path}" for name in ("source", "target", "prediction"))],
        ["check", str(path), "--model=identity", f"--set=corpus.path={toy_file}"],
        ["run", f"corpus.path={path}", "model=identity", "dataset=realword"],
    ):
        assert main(command) == 2
        [line] = capsys.readouterr().err.splitlines()
        assert ("a.txt:3: " in line, what in line, f"{size:,}" in line) == (True, True, True)


def test_quotes_that_span_lines(tmp_path):
    write_files(tmp_path, {"a.csv": 'text\n"He said ""no"" then."\n"Two\nlines."\n'})
    write_files(tmp_path, {"a.tsv": 'source\ttarget\tnote\na\t"b\nc\td\ne\tf"\n'})
    assert sentences_of(tmp_path / "a.csv") == ['He said "no" then.', "Two", "lines."]
    assert pairs_of(tmp_path / "a.tsv") == [("a", '"b'), ("c", "d"), ("e", 'f"')]


def test_doubtful_columns_and_folders_are_named(tmp_path, caplog):
    write_files(
        tmp_path,
        {"a.csv": "source,text,correction\nforum,teh,the", "ud/a.txt": "Hi", "ud/a.conllu": conllu("1 Hi _ X 0")},
    )
    write_files(
        tmp_path, {f"ud/{split}-00000-of-00001.jsonl": json.dumps({"text": split}) for split in ("train", "test")}
    )
    pairs_of(tmp_path / "a.csv")
    assert "reading 'source' as the source, not 'text'" in caplog.text
    assert sentences_of(tmp_path / "ud") == ["Hi", "train"]
    write_files(tmp_path, {"b.conllu": conllu("1 I _ X 0", "1 We _ X 0")})
    with pytest.raises(InputError, match=r"b\.conllu:2: the word ids start again"):
        sentences_of(tmp_path / "b.conllu")


def test_a_list_of_references_and_a_foreign_edits_column(tmp_path):
    row = {"sentence": "teh", "corrections": ["the", "tea"], "edits": {"start": [0], "text": ["the"]}}
    (tmp_path / "a.jsonl").write_text(json.dumps(row))
    assert pair_sources.files(str(tmp_path / "a.jsonl"), annotator=1).test[0][2:6] == ("teh", "tea", (), ())


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("We met at the café and had some tea.", "cp1252"),
        ("That was a naïve idea, and it’s gone now.", "cp1252"),
        ("They paid £5 for the fish that Zoë had caught.", "cp1252"),
        ("Mi smo danas bili u gradu, a on će doći sutra.", "cp1250"),
    ],
)
def test_the_plain_words_of_a_text_tell_its_code_page(tmp_path, text, encoding):
    assert lines_of(tmp_path / "a", text.encode(encoding)) == [text]
