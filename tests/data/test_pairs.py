import json

import datasets
import pytest

from spellbench.data import pair_sources
from spellbench.exceptions import InputError

PAIRS = [('" a peace , of cake', '" a piece , of cake'), ("null", "null")]
COLUMNS = {"source": [pair[0] for pair in PAIRS], "target": [pair[1] for pair in PAIRS]}
FILES = {
    "a.tsv": 'source\ttarget\n" a peace , of cake\t" a piece , of cake\n\nnull\tnull\n',
    "bare.tsv": '" a peace , of cake\t" a piece , of cake\nnull\tnull',
    "a.csv": 'id,Gold,SOURCE\n1,""" a piece , of cake",""" a peace , of cake"\n2,null,null\n',
    "semicolon.csv": 'source;correction\r\n""" a peace , of cake";""" a piece , of cake"\r\nnull;null\r\n',
    "a.jsonl": "".join(json.dumps({"source": source, "target": target}) + "\n" for source, target in PAIRS),
    "a.m2": 'S " a peace , of cake\nA 2 3|||R:SPELL|||piece|||REQUIRED|||-NONE-|||0\n'
    "A 5 6|||R:NOUN|||pie|||REQUIRED|||-NONE-|||1\n\n"
    "S null\nA -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||0\n",
    "a.dat": '" a <ERR targ=piece> peace </ERR> , of cake\n\n <ERR targ=?> null </ERR>\n',
}


def texts(pairs):
    return [(pair.source, pair.target) for pair in pairs]


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_same_pairs(tmp_path, name):
    (tmp_path / name).write_text(FILES[name])
    found = pair_sources.files(str(tmp_path / name))
    assert (found.tuning, texts(found.test)) == ([], PAIRS)


def test_a_folder_with_parallel_files_and_a_table(tmp_path):
    (tmp_path / "train.tsv").write_text("source\ttarget\nteh\tthe\n")
    for ending, lines in zip(("src", "tgt"), COLUMNS.values(), strict=True):
        (tmp_path / f"test.{ending}").write_text("\n".join(lines))
    found = pair_sources.files(str(tmp_path))
    assert (texts(found.tuning), texts(found.test)) == ([("teh", "the")], PAIRS)


def test_datasets_columns(tmp_path):
    table = datasets.Dataset.from_dict({"bad": COLUMNS["source"], "good": COLUMNS["target"]})
    datasets.DatasetDict(validation=table.select([1]), test=table).save_to_disk(tmp_path / "saved")
    table.to_parquet(tmp_path / "repository" / "test.parquet")
    names = {"source_column": "bad", "target_column": "good"}
    saved = pair_sources.files(str(tmp_path / "saved"), **names)
    assert (texts(saved.tuning), texts(saved.test)) == (PAIRS[1:], PAIRS)
    assert texts(pair_sources.files(str(tmp_path / "repository"), **names).test) == PAIRS
    assert texts(pair_sources.hub(str(tmp_path / "repository"), None, None, **names).test) == PAIRS


def test_m2_insertions_deletions_and_a_second_annotator(tmp_path):
    edits = ["0 0|||M|||the", "1 2|||U|||", "2 3|||R|||sat down"]
    (tmp_path / "a.m2").write_text("S cat cat sit\n" + "".join(f"A {e}|||REQUIRED|||-NONE-|||1\n" for e in edits))
    assert pair_sources.files(str(tmp_path / "a.m2"), annotator=1).test[0].target == "the cat sat down"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.tsv", "source\ttarget\na\tb\nc\n", r"a\.tsv:3: expected 2 fields, found 1"),
        ("a.tsv", "source\ttarget\n", "no sentence pairs"),
        ("a.csv", "x,y,z\n1,2,3", r"a\.csv:1: no columns 'source' and 'target'"),
        ("a.jsonl", '{"source": "a", "target": null}', r"a\.jsonl:1: .* must both be text"),
        ("a.jsonl", '{"source": "a", "target": "b", "edits": [{"start": 0, "end": 1, "replacement": "c"}]}', "edits"),
        ("a.m2", "S a\nA one|||x", r"a\.m2:2: not an M2"),
        ("a.dat", "fine\n<ERR targ=a> b", r"a\.dat:2: an error tag"),
        ("a.docx", "a", "must end in"),
    ],
)
def test_bad_files(tmp_path, name, content, message):
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=message):
        pair_sources.files(str(tmp_path / name))


def test_parallel_files_of_unequal_length(tmp_path):
    (tmp_path / "s").write_text("a\nb\n")
    (tmp_path / "t").write_text("a\n")
    with pytest.raises(InputError, match=r"t has 1 lines, but .*s has 2"):
        pair_sources.parallel(str(tmp_path / "s"), str(tmp_path / "t"), None, None, None)


@pytest.mark.parametrize(
    ("name", "sizes"),
    [("ru-spellrueval", (1000, 500)), ("en-jfleg", (801, 400)), ("en-bea", (334, 333)), ("en-course", (0, 33))],
)
def test_no_public_pair_is_lost(data, name, sizes):
    found = pair_sources.files(str(data / "errors" / name))
    assert (len(found.tuning), len(found.test)) == sizes
