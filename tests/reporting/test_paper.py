"""`table`, `plot` and `compare` on small sweeps."""

import csv
import io
import json
import re
import shlex
import shutil
import subprocess
from statistics import mean, stdev

import matplotlib
import pytest

from helpers import ROOT, records_in, run_records, write_files, write_pairs
from spellbench.cli import plot as plot_command
from spellbench.cli.main import main

ODD = r"=1+1 <b> & $x$ 5% _\input{x}"
PAIRS = [(f"The {number} bakes a lake.", f"The {number} bakes a cake.") for number in range(20)]


@pytest.fixture(scope="module")
def made(tmp_path_factory, toy_file):
    folder = tmp_path_factory.mktemp("paper")
    toy = [f"corpus.path={toy_file}", "dataset=realword", "split.test=0.1"]
    axes = ["model=rare-word,memory,trigram", "split.max_train=30,null", "seed=1,2"]
    run_records(folder / "sweep", *toy, *axes)
    run_records(folder / "rates", *toy, "model=trigram", "model.order=1,3", "errors.per_word=0.02,0.1")
    run_records(folder / "plain", *toy, "model=trigram", "errors.per_word=0.02", "model.name='" + ODD + "'")
    # Three systems that mend the first 20, 17 and 5 of twenty errors, and change nothing else.
    write_pairs(folder / "set" / "test.tsv", PAIRS)
    for count in (20, 17, 5):
        write_files(folder, {f"{count}.txt": "\n".join(pair[at < count] for at, pair in enumerate(PAIRS))})
        given = [f"dataset.path={folder / 'set'}", "model=predictions", f"model.path={folder}/{count}.txt"]
        run_records(
            folder / f"m{count}", toy[0], *given, f"model.name=m{count}", "seed=1,2" if count == 17 else "seed=1"
        )
    return folder


@pytest.fixture
def spellbench(made, monkeypatch, capsys):
    monkeypatch.chdir(made)

    def call(line, status=0):
        capsys.readouterr()
        assert main(shlex.split(line)) == status
        call.err = (printed := capsys.readouterr()).err
        return printed[bool(status)]

    return call


def rows_of(markdown):
    return [line[2:-2].split(" | ") for line in markdown.splitlines() if line.startswith("| ")]


def f1_by_seed(run, model, size, task="correction"):
    records = [row for row in records_in(run) if (row["model"], row["overrides"]["split.max_train"]) == (model, size)]
    return [100 * record[task]["f1"] for record in records]


def test_a_table_has_the_swept_values_and_the_mean_and_deviation_over_seeds(spellbench, made):
    header, *rows = rows_of(spellbench("table sweep --format markdown"))
    assert header == ["model", r"split.max\_train", "detection F1", "correction F1"]
    assert [row[:2] for row in rows] == [
        [m, size] for m in ("rare-word", "memory", "trigram") for size in ("30", "null")
    ]
    small, whole = (f1_by_seed(made / "sweep", "trigram", size) for size in ("30", "null"))
    assert rows[0][3] == "-"
    assert rows[4][3] == f"{mean(small):.1f} ± {stdev(small):.1f}"
    assert rows[5][3] == rf"**{mean(whole):.1f} ± {stdev(whole):.1f}**\*"


def test_rows_columns_order_and_names_are_the_users(spellbench):
    chosen = "--rows split.max_train --columns model --where model=trigram,memory --metrics correction.recall"
    text = spellbench(f"table sweep {chosen} --rename split.max_train=null all --rename memory M --format markdown")
    header, *rows = rows_of(text)
    assert (header[1:], [row[0] for row in rows]) == (["trigram", "M"], ["30", "all"])
    assert [sum("**" in cell for cell in row) for row in rows] == [1, 1]
    assert "best of its row" in text


def test_a_value_that_changes_the_test_gets_a_column_and_a_default_is_filled_in(spellbench):
    header, *rows = rows_of(spellbench("table rates plain --format markdown"))
    assert header == ["model", "model.order", r"errors.per\_word=0.02", r"errors.per\_word=0.1"]
    assert [row[1] for row in rows] == ["1", "3", "3"]
    assert (rows[2][2], rows[2][3]) == (rows[1][2], "-")
    # Down a column the test sentences now differ, so only those with the same compete.
    _, *rows = rows_of(spellbench("table rates --rows errors.per_word,model.order --format markdown"))
    assert ["**" in row[-1] for row in rows] == [False, True, False, True]


def test_the_marks_follow_the_exact_p_values(spellbench):
    def table(flags):
        rows = list(csv.DictReader(io.StringIO(spellbench(f"table m20 m17 m5 --format csv {flags}"))))
        return ([row[f"correction F1 {part}"] for row in rows] for part in ("best", "mark", "p"))

    best, marks, p = table("")
    assert (best, marks) == (["1", "0", "0"], ["", "†", ""])
    # Two of the eight ways to swap three sentences give as large a gap, and the second seed repeats the first.
    assert float(p[1]) == pytest.approx(2 / 8, abs=0.03)
    assert float(list(table("--adjust bonferroni"))[2][1]) == pytest.approx(2 * float(p[1]), abs=0.001)
    assert list(table("--baseline m5"))[1] == ["*", "*", ""]
    assert list(table("--no-tests"))[1:] == [[""] * 3] * 2


def test_less_is_better_for_false_alarms(spellbench):
    _, *rows = rows_of(spellbench("table sweep --metrics false_alarm_rate --no-tests --format markdown"))
    rates = [float(row[2].strip("*").split()[0]) for row in rows]
    assert min(rates) < max(rates)
    assert ["**" in row[2] for row in rows] == [rate == min(rates) for rate in rates]


def test_a_failed_cell_is_named_and_its_place_says_how_many_seeds_are_left(spellbench, made, tmp_path):
    run = shutil.copytree(made / "sweep", tmp_path / "run")
    result = run / "cells" / "11" / "result.json"
    result.write_text(result.read_text().replace('"status": "ok"', '"status": "failed"'))
    last = rows_of(spellbench(f"table {run} --no-tests --format markdown"))[-1]
    assert last[3] == f"**{f1_by_seed(made / 'sweep', 'trigram', 'null')[0]:.1f} (n=1)**"
    assert "trigram split.max_train=null seed=2 on toy-realword failed" in spellbench.err


def test_other_results_under_one_name_are_never_averaged(spellbench):
    old = ROOT / "tests" / "formats"
    header, *rows = rows_of(spellbench(f"table {old}/run-scorer-1 {old}/board-3 --format markdown"))
    assert (header[:2], [row[2] for row in rows]) == (["model", "run"], ["**100.0**"] * 2)


def test_names_stay_text_and_the_latex_compiles(spellbench, tmp_path):
    assert spellbench("table plain --format csv").splitlines()[1].startswith(f"'{ODD},")
    spellbench(f"table sweep --caption '100% {{' --label tab:a --output {tmp_path}/a.tex")
    spellbench(f"table rates plain --metrics correction.precision,correction.recall --output {tmp_path}/b.tex")
    latex = (tmp_path / "b.tex").read_text(encoding="utf-8")
    assert r"=1+1 \textless{}b\textgreater{} \& \$x\$ 5\% \_\textbackslash{}input\{x\} & 3 & " in latex
    assert all(part in latex for part in (r"\toprule", r"\cmidrule(lr){3-4}\cmidrule(lr){5-6}", r"\textbf{"))
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex, to compile the tables")
    paper = r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{a}\input{b}\end{document}"
    write_files(tmp_path, {"paper.tex": paper})
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "-draftmode", "paper"], cwd=tmp_path, check=False)
    assert done.returncode == 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("table sweep --rows split.max_trian", "did you mean split.max_train"),
        ("table sweep --rows model --columns model", "both --rows and --columns"),
        ("table sweep --metrics correction.f2", "did you mean"),
        ("table sweep:rare-word --metrics correction.f1", "none of these results has correction.f1"),
        ("table sweep --where seed", "must be KEY=VALUE"),
        ("table sweep --where seed=7", "choose from 1, 2"),
        ("table sweep --rename trigramm T", "did you mean trigram"),
        ("table sweep --output table.docx", "give --format"),
        ("table sweep --label a}b", "--label"),
        ("table sweep --digits -1", "--digits"),
        ("table m20 m17 m5 --baseline m17,m5", "several systems; name one, as in m17"),
        ("plot rates --output a.png", "model.order, errors.per_word, recall, speed"),
        ("plot sweep --output a.jpg", ".pdf, .png, .svg"),
        ("plot sweep --x recall --metric fit_seconds --output a.png", "not of fit_seconds"),
        ("plot sweep --rename memory trigram --output a.png", "the same name"),
        ("plot sweep --font Nothing --output a.png", "unknown font"),
        ("compare sweep:trigram m20", "their test sentences differ"),
        ("compare sweep:trigram sweep:rare-word --metric correction.f1", "do not both have"),
    ],
)
def test_bad_input_gets_one_line(spellbench, line, message):
    assert message in spellbench(line, status=2).splitlines()[-1]


def test_each_plot_shows_the_records_figures(spellbench, made, tmp_path, monkeypatch):
    plots = []
    monkeypatch.setattr(plot_command, "drawn", lambda plot, *_: plots.append(plot) or b"")
    printed = ""
    for x in ("split.max_train", "speed", "recall"):
        spellbench(f"plot sweep --x {x} --metric correction.f1 --output {tmp_path}/a.png")
        printed += spellbench.err
    assert "left out, since they have no correction.f1: rare-word" in printed
    curve, speed, recall = (plot.panels["toy-realword"] for plot in plots)
    records, f1 = records_in(made / "sweep")[-2:], f1_by_seed(made / "sweep", "trigram", "null")
    size = mean(record["training_sentences"] for record in records)
    assert [point.x for point in curve["trigram"].points] == [30, size]
    assert curve["trigram"].points[1].bar == pytest.approx((mean(f1) - stdev(f1), mean(f1) + stdev(f1)))
    name = "trigram, split.max_train=null"
    assert speed[name].points[0][:2] == pytest.approx((mean(r["sentences_per_second"] for r in records), mean(f1)))
    _, precision, reached = records[1]["curves"]["correction"][-1]
    assert recall[name].curves[1][-1][:2] == pytest.approx((100 * reached, 100 * precision))


def test_a_plot_is_written_in_each_format_with_the_users_labels(spellbench, tmp_path):
    files = " ".join(f"--output {tmp_path}/a.{ending}" for ending in ("pdf", "png", "svg"))
    spellbench(f"plot rates plain --x errors.per_word --x-label '$ a word' --title Ours --rename trigram _LM {files}")
    assert [(tmp_path / f"a.{ending}").read_bytes()[:4] for ending in ("pdf", "png")] == [b"%PDF", b"\x89PNG"]
    texts = re.findall(r">([^<>]+)</text>", (tmp_path / "a.svg").read_text(encoding="utf-8"))
    escaped = r"=1+1 &lt;b&gt; &amp; $x$ 5% _\input{x}, model.order=3"
    assert {"$ a word", "Ours", "correction F1 (%)", "_LM, model.order=1", escaped} <= set(texts)


def test_compare_pairs_equal_swept_values_names_each_block_and_tests_over_the_seeds(spellbench, made):
    line = "compare sweep:trigram sweep:memory --limit 0 --adjust holm"
    titles = re.findall(r"\): (A is .*)", spellbench(line))
    assert titles == [
        f"A is trigram split.max_train={size}{seed}, B is memory split.max_train={size}{seed}"
        for size in ("30", "null")
        for seed in (" seed=1", " seed=2", "")
    ]
    found = json.loads(spellbench(f"{line} --json"))["over_seeds"]
    ours, theirs = (mean(f1_by_seed(made / "sweep", model, "null")) for model in ("trigram", "memory"))
    assert 100 * found[1]["metrics"]["correction.f1"]["difference"] == pytest.approx(ours - theirs)
    least = min(found, key=lambda test: test["p_value"])
    assert least["adjusted"] == {"method": "holm", "tests": 2, "p_value": 2 * least["p_value"]}


def test_compare_counts_a_sentence_once_however_many_seeds_met_it(spellbench):
    found = json.loads(spellbench("compare m17 m20 m5 --json"))["over_seeds"]
    assert [(test["b"], test["sentences"], test["significant"]) for test in found] == [
        ("m20", 20, False),
        ("m5", 20, True),
    ]
    assert found[0]["p_value"] == pytest.approx(2 / 8, abs=0.03)


def test_a_model_that_reads_no_text_is_not_said_to_be_trained_on_another(spellbench):
    assert "same text" not in spellbench("table sweep --columns split.max_train")
    assert "equal terms: B reads no training text." in spellbench("compare sweep/cells/8 sweep/cells/4")


def test_compare_says_how_the_terms_differ_and_takes_a_record(spellbench, made, tmp_path):
    text = spellbench("compare sweep/cells/8 sweep:trigram:split.max_train=null")
    assert "A is trigram split.max_train=30 seed=1, B is trigram split.max_train=null seed=1" in text
    assert "They do not meet on equal terms: the training text differs." in text
    spellbench(f"leaderboard add sweep/cells/10 --board {tmp_path}")
    [record] = tmp_path.glob("*/*.json")
    record.write_text(record.read_text().replace("pretrained:no", "pretrained:yes"))
    [of_runs], [of_file], [of_board] = (
        json.loads(spellbench(f"compare sweep/cells/8 {b} --json"))["comparisons"]
        for b in ("sweep/cells/10", record, f"{tmp_path}:trigram")
    )
    assert of_runs["metrics"] == of_file["metrics"] == of_board["metrics"]
    assert of_file["caveats"] == ["only B is pretrained", "the training text differs"]
    assert "(a leaderboard record has no text)" in spellbench(f"compare sweep/cells/8 {record}")


def test_compare_takes_two_published_rows(spellbench):
    text = spellbench("compare leaderboard:trigram leaderboard:mlm-distilroberta --where dataset=en-zesch")
    assert "In correction F1 B is better" in text
    assert "only B is pretrained" in text


def test_the_reports_matrix_of_detectors_says_that_it_holds_only_those(made):
    report = (made / "sweep" / "report.html").read_text(encoding="utf-8")
    assert re.findall("<h2>(.*)</h2>", report)[:2] == ["Correction F1", "Detection F1, of the detectors only"]


def test_a_run_a_table_compare_and_the_leaderboard_name_the_same_unequal_terms(spellbench, toy_file, tmp_path):
    toy = f"corpus.path={toy_file} dataset=realword split.test=0.1 isolate=false"
    note = "Unequal corrector: channel=uniform (trigram model.channel=uniform); channel=learned (trigram model."
    assert note in spellbench(f"run {toy} model=trigram model.channel=uniform,learned output={tmp_path}/run")
    assert note in (tmp_path / "run" / "report.html").read_text(encoding="utf-8")
    assert "The models also differ in their corrector." in spellbench(f"table {tmp_path}/run")
    assert "Unequal corrector: channel=" in spellbench(f"leaderboard add {tmp_path}/run --board {tmp_path}/board")
    compared = spellbench(f"compare {tmp_path}/run/cells/0 {tmp_path}/board:model.channel=learned")
    assert "equal terms: the corrector differs (A has channel=uniform, and B channel=learned)." in compared


def test_a_reports_plots_keep_a_name_as_text_whatever_matplotlibrc_says(spellbench, made, tmp_path):
    with matplotlib.rc_context({"text.usetex": True, "axes.formatter.use_mathtext": True}):
        spellbench(f"leaderboard add plain --board {tmp_path} --output {tmp_path}/a.html")
    for page in (tmp_path / "a.html", made / "plain" / "report.html"):
        texts = re.findall(r">([^<>]+)</text>", page.read_text(encoding="utf-8"))
        assert {r"=1+1 &lt;b&gt; &amp; $x$ 5% _\input{x}", "100"} <= set(texts)
