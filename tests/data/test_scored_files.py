"""`score` and `model=predictions` on files as people save them."""

import csv
import io
import json
import os

import openpyxl
import pytest

from helpers import run_records, write_files, write_pairs
from spellbench import InputError
from spellbench.baselines.peers.predictions import Predictions
from spellbench.cli.main import main
from spellbench.data.scored_files import read_scored_files

SOURCES = ['He said "teh end", twice.', "Right, a peace of pie; thanks.", '"Fine" is fine.', "No won came."]
TARGETS = ['He said "the end", twice.', "Right, a piece of pie; thanks.", '"Fine" is fine.', "No one came."]
OUTPUTS = ['He said "the end", twice.', "Right, a peace of pie; thanks.", '"Fine" is mine.', "No one came."]
SIDES = {"source": SOURCES, "target": TARGETS, "prediction": OUTPUTS}


def table(rows, **dialect):
    csv.writer(text := io.StringIO(), **dialect).writerows(rows)
    return text.getvalue()


def workbook(rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


def json_lines(header, *rows):
    return "".join(f"{json.dumps(dict(zip(header, row, strict=True)))}\n" for row in rows).encode()


SAVERS = {
    "comma.csv": lambda rows: table(rows).encode("utf-8-sig"),
    "semicolon.csv": lambda rows: table(rows, delimiter=";").encode(),
    "padded.csv": lambda rows: table([[*row, "", ""] for row in rows]).encode(),
    "all-quoted.tsv": lambda rows: table(rows, delimiter="\t", quoting=csv.QUOTE_ALL).encode(),
    "raw.tsv": lambda rows: "".join("\t".join(row) + "\n" for row in rows).encode(),
    "unicode-text.txt": lambda rows: table(rows, delimiter="\t").encode("utf-16"),
    "book.xlsx": workbook,
    "lines.jsonl": lambda rows: json_lines(*rows),
    "list.json": lambda rows: json.dumps(list(map(json.loads, json_lines(*rows).splitlines())), indent=1).encode(),
    "with-sep.csv": lambda rows: f"sep=;\n{table(rows, delimiter=';')}".encode(),
    "fenced.csv": lambda rows: f"```csv\n{table(rows)}```\n".encode(),
    "json-by-content.out": lambda rows: json_lines(*rows),
}
LAYOUTS = [
    (name, layout) for name in SAVERS for layout in ("bare", "header", "all") if layout != "bare" or "json" not in name
]


@pytest.fixture(autouse=True)
def plain_files(tmp_path, monkeypatch):
    monkeypatch.chdir(write_files(tmp_path, {side: "\n".join(texts) for side, texts in SIDES.items()}))


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(("name", "layout"), LAYOUTS)
def test_each_side_is_read_from_any_format(tmp_path, side, name, layout):
    columns = list(SIDES) if layout == "all" else [side]
    rows = [columns, *zip(*map(SIDES.get, columns), strict=True)]
    (tmp_path / name).write_bytes(SAVERS[name](rows[layout == "bare" :]))
    source, target, prediction = (name if other == side else other for other in SIDES)
    assert read_scored_files(source, [target], [prediction], None) == (SOURCES, [[t] for t in TARGETS], [OUTPUTS])
    if side == "prediction":
        assert Predictions(path=name).rewrite(SOURCES) == OUTPUTS


@pytest.mark.parametrize(
    ("sources", "written", "read"),
    [
        (["Yes, teh cat.", "No."], ['"Yes, the cat."', "No."], ["Yes, the cat.", "No."]),
        (['"Yes, teh cat."', "No."], ['"Yes, the cat."', "No."], None),
        (["Teh cat.", "No."], ['"The cat."', "No."], None),
        (["Right, he sad", "Yes, it is", "No, sir"], ['Right, he "said"', "Yes, it is", "No."], None),
        (["Prediction", "It is teh end."], ["Prediction", "It is the end."], None),
        (["1\tteh cat", "2\ta dog"], ["1\tthe cat", "2\ta dog"], None),
        (["S is a letter.", "A is to."], ["S is a letter.", "A is too."], None),
    ],
)
def test_plain_text_keeps_what_is_its_own(tmp_path, sources, written, read):
    write_files(tmp_path, {"s": "\n".join(sources), "p": "\n".join(written)})
    found = read_scored_files("s", ["s"], ["p"], None)
    assert (found.sources, found.outputs) == (sources, [read or written])


@pytest.mark.parametrize(
    ("name", "rows", "message"),
    [
        ("lines.jsonl", [["source", "target"], *zip(SOURCES, TARGETS, strict=True)], ":1: no column 'prediction'"),
        ("comma.csv", [["source", "target"], *zip(SOURCES, TARGETS, strict=True)], ":1: no column 'prediction'"),
        ("unicode-text.txt", list(zip(SOURCES, OUTPUTS, strict=True)), ":1: no column 'prediction'"),
        ("comma.csv", [["source", "pred"], *zip(SOURCES[::-1], OUTPUTS, strict=True)], ":2: this source is not"),
    ],
)
def test_no_other_column_passes_for_the_predictions(tmp_path, name, rows, message):
    (tmp_path / name).write_bytes(SAVERS[name](rows))
    with pytest.raises(InputError, match=message):
        read_scored_files("source", ["target"], [name], None)


def scored(capsys, *arguments):
    capsys.readouterr()
    assert main(["score", "--json", *arguments]) == 0
    metrics = json.loads(capsys.readouterr().out)
    return [metrics[f"{kind}_edits"] for kind in ("gold", "proposed", "correct")]


def test_a_column_may_be_named(tmp_path, capsys):
    (tmp_path / "all.csv").write_text(table([["source", "target", "Mine"], *zip(*SIDES.values(), strict=True)]))
    assert scored(capsys, "--target=all.csv", "--prediction=all.csv", "--column=mine") == [3, 3, 2]


def test_a_runs_own_predictions_score_as_the_run_did(tmp_path, toy, capsys):
    references = [[target] for target in TARGETS]
    references[2].append('"Fine" is mine.')
    (tmp_path / "set.jsonl").write_bytes(json_lines(["source", "target"], *zip(SOURCES, references, strict=True)))
    [record] = run_records(
        tmp_path / "run", *toy, "dataset.path=set.jsonl", "model=predictions", "model.path=prediction"
    )
    own = "run/cells/0/predictions.jsonl"
    expected = [record[f"{kind}_edits"] for kind in ("gold", "proposed", "correct")]
    assert scored(capsys, f"--target={own}", f"--prediction={own}") == expected == [4, 3, 3]


def test_empty_lines_between_documents_may_be_lost_on_either_side(tmp_path, capsys):
    write_files(tmp_path, {"spaced": "\n\n".join(SOURCES), "spaced.out": "\n\n".join(OUTPUTS)})
    write_pairs(tmp_path / "pairs.tsv", zip(SOURCES, TARGETS, strict=True))
    assert scored(capsys, "--source=spaced", "--target=pairs.tsv", "--prediction=prediction") == [3, 3, 2]
    assert scored(capsys, "--target=pairs.tsv", "--prediction=spaced.out") == [3, 3, 2]


@pytest.mark.parametrize(
    "whole_target", ["", "T0 他 在 家\n", "T0-A0 他 在 家\nA 0 2|||S|||他 在|||REQUIRED|||-NONE-|||0\nT0-A1 他 在 家\n"]
)
def test_m2_is_known_by_its_content_even_in_a_pipe(tmp_path, capsys, whole_target):
    reading, writing = os.pipe()
    os.write(writing, f"S 他 再 家\n{whole_target}A 1 2|||S|||在|||REQUIRED|||-NONE-|||0\n".encode())
    os.close(writing)
    write_files(tmp_path, {"out": "他在家"})
    assert scored(capsys, f"--target=/dev/fd/{reading}", "--prediction=out") == [1, 1, 1]
    os.close(reading)
