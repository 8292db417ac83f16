import json

import datasets
import pytest
from rapidfuzz.fuzz import ratio

from helpers import language, run_records, write_files, write_pairs
from spellbench.data import corpus_sources, pair_sources
from spellbench.data.essays import by_sentence
from spellbench.data.pairs import Pair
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
        ("a.m2", "S a\nA 1 3|||R|||b|||REQUIRED|||-NONE-|||0", r"a\.m2:2: the edit 1 3"),
        ("a.tsv", "They\tc\nsed\ti\nso\tc\n", r"a\.tsv:1: this looks like a label \(c, i\) for each token"),
        ("a.tsv", "They\tO\nsed\tB-ERR\n", "for each token"),
        ("a.csv", "text,correct\nAll is well,1\nAll is wel,0\n", r"a\.csv:2: .* for each sentence"),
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
    if name == "en-course" and not (data / "errors" / name).exists():
        pytest.skip("needs en-course, which has no public source")
    found = pair_sources.files(str(data / "errors" / name))
    assert (len(found.tuning), len(found.test)) == sizes


def test_a_list_of_misspellings_is_no_file_of_labels(tmp_path):
    (tmp_path / "a.tsv").write_text("teh\tthe\nhte\tthe\nthw\tthe\ntje\tthe\n")
    assert len(pair_sources.files(str(tmp_path / "a.tsv")).test) == 4


def test_m2_alternatives_combine_and_an_insertion_past_the_end_goes_at_the_end(tmp_path, caplog):
    edits = ["0 1|||R|||The||A", "2 3|||R|||sat||-NONE-", "5 5|||M|||."]
    (tmp_path / "a.m2").write_text("S Teh cat sit\n" + "".join(f"A {e}|||REQUIRED|||-NONE-|||0\n" for e in edits))
    [pair] = pair_sources.files(str(tmp_path / "a.m2")).test
    assert pair.references == ("The cat sat .", "The cat .", "A cat sat .", "A cat .")
    assert "a.m2:4: this insertion lies past the end" in caplog.text


def test_a_hubs_splits_and_annotators(tmp_path):
    for split in ("train", "validation", "test"):
        table = datasets.Dataset.from_dict({"sentence": [f"teh {split}"], "corrections": [[f"the {split}", "a b"]]})
        table.to_parquet(tmp_path / f"{split}.parquet")

    def chosen(**options):
        found = pair_sources.hub(str(tmp_path), None, None, **options)
        return found.tuning[0].source, found.test[0].references

    assert chosen() == ("teh validation", ("the test", "a b"))
    assert chosen(split="validation", annotator=0) == ("teh train", ("the validation",))
    assert chosen(tuning="train", annotator=1) == ("teh train", ("a b",))
    for options, message in [({"tuning": "test"}, "nothing may be tuned"), ({"split": "tset"}, "did you mean test")]:
        with pytest.raises(InputError, match=message):
            chosen(**options)


def test_a_hubs_corpus_is_streamed_up_to_its_limit(tmp_path):
    rows = "".join(json.dumps({"text": f"Row {number}."}) + "\n" for number in range(50))
    write_files(tmp_path, {"train-0.jsonl": rows, "train-1.jsonl": "never read, as it is no JSON"})
    documents = corpus_sources.hub(language(), str(tmp_path), None, None, "text", "train", limit=2)
    assert [document.texts for document in documents] == [["Row 0."], ["Row 1."]]


def test_a_dataset_that_needs_a_script_is_told_so(tmp_path):
    write_files(tmp_path, {"typos/typos.py": "raise SystemExit('it must not run')"})
    with pytest.raises(InputError, match="is a Python script, which the datasets package no longer runs"):
        pair_sources.hub(str(tmp_path / "typos"), None, None)


ESSAY = (
    "We went hom. It rained alot. Dr. Lee came  to. The end",
    "We went home, and it rained a lot. Dr. Lee came too. The end.",
)


def test_an_essay_is_cut_where_its_source_has_sentences():
    assert texts(by_sentence(Pair("7", "", *ESSAY), language().abbreviations)) in [
        [
            ("We went hom.", first),
            ("It rained alot.", second),
            ("Dr. Lee came  to.", "Dr. Lee came too."),
            ("The end", "The end."),
        ]
        for first, second in [("We went home,", "and it rained a lot."), ("We went home, and", "it rained a lot.")]
    ]


def test_a_run_reads_essays_by_sentence_and_takes_predictions_by_essay(tmp_path, toy):
    write_pairs(tmp_path / "essays.tsv", [ESSAY] * 2)
    (tmp_path / "predicted.txt").write_text(f"{ESSAY[1]}\n{ESSAY[0]}\n")
    arguments = [
        *toy,
        f"dataset.path={tmp_path}/essays.tsv",
        "model=predictions",
        f"model.path={tmp_path}/predicted.txt",
    ]
    cut, whole = run_records(tmp_path / "out", *arguments, "dataset.by_sentence=null,false")
    assert (cut["sentences"], whole["sentences"]) == (8, 2)
    assert cut["correction"] == whole["correction"]
    assert cut["correction"]["recall"] == 0.5


def test_no_word_of_the_arabic_essays_is_lost(data):
    essays = pair_sources.files(str(data / "errors" / "ar-zaebuc")).tuning
    pairs = [pair for essay in essays for pair in by_sentence(essay, language("ar").abbreviations)]
    assert len(pairs) > 4 * len(essays)
    for side in (2, 3):
        assert " ".join(pair[side] for pair in pairs).split() == " ".join(essay[side] for essay in essays).split()
    assert sum(ratio(pair.source, pair.target) < 70 for pair in pairs) < 0.01 * len(pairs)
