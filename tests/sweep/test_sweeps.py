"""Sweeps that meet trouble: cells that fail, hang or swell, and runs that are killed."""

import json
import os
import re
import signal
import subprocess
from types import SimpleNamespace

import psutil
import pytest

from helpers import SPELLBENCH, outcome, records_in, run_records, wait_until, write_files
from spellbench.cli.main import main
from spellbench.sweep import supervisor

TROUBLED = {
    "model/troubled.yaml": "_target_: troubled.Troubled\nname: troubled\ntrouble: none\ndiary: null\n",
    "troubled.py": """
        import os, signal, time
        from spellbench import Model

        class Troubled(Model):
            threshold = 0

            def __init__(self, trouble, diary):
                self.trouble, self.diary = trouble, diary

            def fit(self, training):
                print("chatter")
                if self.diary:
                    with open(self.diary, "a") as diary:
                        print(self.trouble, os.getpid(), file=diary)
                if self.trouble == "hang" or (self.trouble == "wait" and not os.path.exists(f"{self.diary}.go")):
                    time.sleep(600)
                if self.trouble == "swell":
                    self.held = [b"x" * 2**24 for _ in range(60)]
                    time.sleep(600)
                if self.trouble == "ask":
                    bytearray(2**60)
                if self.trouble in ("SIGKILL", "SIGSEGV"):
                    os.kill(os.getpid(), getattr(signal, self.trouble))
                if self.trouble == "exit":
                    os._exit(3)
                if self.trouble == "hoard":
                    self.held = b"x" * 2**28

            def predict(self, sentences):
                return [[] for _ in sentences]
        """,
}

KILLED_SWEEP = """
    import os, signal, sys
    from spellbench.cli.main import main
    from spellbench.sweep.cell import Cell

    def begin(cell, begin=Cell.begin):
        begin(cell)
        if os.path.basename(cell.folder) == sys.argv[1]:
            os.kill(os.getpid(), signal.SIGKILL)

    Cell.begin = begin
    main(sys.argv[2:])
"""


@pytest.fixture
def troubled(tmp_path, toy):
    return [f"--config-dir={write_files(tmp_path / 'mine', TROUBLED)}", *toy, "model=troubled", "dataset=realword"]


def test_each_failure_is_recorded_with_its_cause_and_the_others_finish(tmp_path, troubled, capfd):
    causes = {
        "swell": "out of memory: it took more than max_memory_gb=0.7",
        "ask": "out of memory",
        "SIGKILL": "ran out of memory",
        "SIGSEGV": "Segmentation fault",
        "exit": "status 3",
    }
    arguments = [f"model.trouble={','.join(causes)},hoard,none", "max_memory_gb=0.7", "--json"]
    *failed, hoarding, plain = run_records(tmp_path / "out", *troubled, *arguments, status=1, isolate=True)
    assert [cause in record["error"] for cause, record in zip(causes.values(), failed, strict=True)] == [True] * 5
    assert 200 < hoarding["peak_memory_mb"] - plain["peak_memory_mb"] < 300
    out, err = capfd.readouterr()
    assert len(json.loads(out)["results"]) == 7
    assert "chatter" in err
    assert "cell 3 (model.trouble=SIGSEGV) failed: crashed" in err
    assert "Segmentation fault" in (tmp_path / "out" / "report.html").read_text()


def test_a_bad_setting_names_its_cell(toy, tmp_path, capsys):
    assert (
        main(["run", *toy, "model=trigram", "dataset=realword", "model.order=2,0", "seed=1,2", f"output={tmp_path}"])
        == 2
    )
    assert capsys.readouterr().err.endswith("not 0 [in cell 2 (model.order=0 seed=1)]\n")


@pytest.mark.parametrize(
    ("at_start", "worker_count"),
    [("import threading; threading.Timer(600, print).start()", 2), ("import pyarrow", 1)],
    ids=["a thread that rules out forking", "pyarrow, which scikit-learn imports"],
)
def test_no_cell_holds_the_memory_of_another(tmp_path, troubled, monkeypatch, at_start, worker_count):
    diary, workers, start = tmp_path / "diary", [], supervisor.Worker.__init__
    monkeypatch.syspath_prepend(write_files(tmp_path / "site", {"sitecustomize.py": at_start}))
    monkeypatch.setattr(supervisor.Worker, "__init__", lambda self, *given: workers.append(start(self, *given)))
    run_records(tmp_path / "out", *troubled, "model.trouble=hoard,none", f"model.diary={diary}", isolate=True)
    assert len({line.split()[1] for line in diary.read_text().splitlines()}) == 2  # processes
    assert len(workers) == worker_count


def test_a_hanging_cell_times_out_and_only_it_is_tried_again(tmp_path, troubled, monkeypatch):
    diary = tmp_path / "diary"
    # The supervisor's clock stands still, but for one jump when the first cell has begun to hang.
    monkeypatch.setattr(
        supervisor, "time", SimpleNamespace(monotonic=lambda: 13.0 * (diary.exists() and bool(diary.read_text())))
    )
    arguments = [*troubled, "model.trouble=wait,none", f"model.diary={diary}"]
    waiting, plain = run_records(tmp_path / "out", *arguments, "timeout=12", status=1, isolate=True)
    assert (waiting["error"], plain["status"]) == ("timed out: it ran for more than timeout=12 seconds", "ok")
    (tmp_path / "diary.go").touch()
    assert run_records(tmp_path / "out", *arguments)[1] == plain
    assert diary.read_text().split()[::2] == ["wait", "none", "wait"]


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_the_same_command_finds_its_folder_and_goes_on_and_no_worker_outlives_it(tmp_path, troubled, ending):
    diary = tmp_path / "diary"
    command = [*SPELLBENCH, "run", *troubled, "model.trouble=none,wait", f"model.diary={diary}"]
    options = {"cwd": tmp_path, "stderr": subprocess.PIPE, "text": True}
    sweep = subprocess.Popen(command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **options)
    wait_until(lambda: diary.exists() and len(diary.read_text().split()) == 4, sweep)
    cell = psutil.Process(int(diary.read_text().split()[-1]))
    if ending == signal.SIGINT:
        assert "another run is writing here now" in subprocess.run(command, **options).stderr
    sweep.send_signal(ending)
    assert "Traceback" not in sweep.communicate()[1]
    wait_until(lambda: not cell.is_running() or cell.status() == psutil.STATUS_ZOMBIE)
    (tmp_path / "diary.go").touch()
    assert "1 of 2 cells are finished" in subprocess.run(command, check=True, **options).stderr
    [folder] = (tmp_path / "outputs").iterdir()
    assert [record["status"] for record in records_in(folder)] == ["ok", "ok"]
    assert diary.read_text().split()[::2] == ["none", "wait", "wait"]


@pytest.mark.parametrize("seeds", [2, pytest.param(10, marks=pytest.mark.long)])
def test_a_sweep_killed_half_way_equals_an_unbroken_one(tmp_path, toy, seeds):
    cells, sizes = 10 * seeds, "split.max_train=100,200,400,800,null"
    axes = [f"seed=range({seeds})", sizes, "model=rare-word,trigram", "dataset=realword"]
    sweep = [*toy, *axes, "split.max_test=30", "split.max_tuning=30", "reuse=false"]
    broken, whole = tmp_path / "broken", tmp_path / "whole"
    command = [*SPELLBENCH, "run", *sweep, f"output={broken}"]
    options = {"env": os.environ | {"SPELLBENCH_CACHE": str(tmp_path / "cache")}, "stderr": subprocess.DEVNULL}
    # The sweep kills itself as it begins a given cell, so that no race decides how far it got.
    write_files(tmp_path, {"killing.py": KILLED_SWEEP})
    killed = subprocess.run(
        [SPELLBENCH[0], tmp_path / "killing.py", str(cells // 2), *command[len(SPELLBENCH) :]], **options
    )
    assert killed.returncode == -signal.SIGKILL
    finished = {file: file.stat().st_mtime_ns for file in broken.glob("cells/*/result.json")}
    assert len(finished) == cells // 2
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, **options)
    assert {file: file.stat().st_mtime_ns for file in finished} == finished
    assert len(run_records(whole, *sweep)) == cells
    assert outcome(broken) == outcome(whole)

    summaries = json.loads((whole / "results.json").read_text())["over_seeds"]
    [last] = [row for row in summaries if (row["model"], row["overrides"]["split.max_train"]) == ("trigram", "100")]
    own = [row["correction"]["f1"] for row in records_in(whole)[cells // 2 :: 5]]
    mean = sum(own) / seeds
    assert (last["seeds"], last["mean"]["correction.f1"]) == (seeds, pytest.approx(mean))
    assert last["spread"]["correction.f1"] == pytest.approx((sum((f1 - mean) ** 2 for f1 in own) / (seeds - 1)) ** 0.5)


def test_a_changed_file_is_not_resumed_over(tmp_path, toy_file):
    text = tmp_path / "text.txt"
    text.write_text(toy_file.read_text())
    arguments = [f"corpus.path={text}", "model=trigram", "dataset=realword"]
    [before] = run_records(tmp_path / "out", *arguments)
    (tmp_path / "out" / "results.json").unlink()
    text.write_text(toy_file.read_text().replace("cake", "bake"))
    assert run_records(tmp_path / "out", *arguments)[0]["signature"] != before["signature"]


@pytest.mark.parametrize(
    ("experiment", "axis", "fewer"),
    [
        ("learning-curve", "split.max_train", "split.max_train=60,null"),
        ("density-curve", "errors.per_word", "errors.per_word=0.02,0.2"),
    ],
)
def test_the_curves_have_their_column_and_their_plot(tmp_path, toy, capsys, experiment, axis, fewer):
    records = run_records(
        tmp_path, f"experiment={experiment}", *toy, "dataset=realword", "model=trigram", "seed=1", fewer
    )
    rising = "training_sentences" if experiment == "learning-curve" else "gold_edits"
    assert records[0][rising] * 5 < records[-1][rising]
    assert axis in capsys.readouterr().out
    curve = (tmp_path / f"curve-toy-realword-{axis}.svg").read_text()
    assert ">trigram</text>" in curve
    markers = re.findall(r'<g clip-path="[^"]*">(.*?)</g>', curve, re.S)[-1]
    assert markers.count("<use ") == len(records)


def test_the_cache_is_listed_and_cleared_of_our_entries_alone(tmp_path, toy_file, monkeypatch, capsys):
    monkeypatch.setenv("SPELLBENCH_CACHE", str(write_files(tmp_path / "cache", {"my-notes/a.txt": "mine"})))
    run_records(tmp_path / "out", f"corpus.path={toy_file}", "model=trigram", "dataset=realword")

    def after(*arguments):
        assert main(["cache", *arguments]) == 0
        capsys.readouterr()
        assert main(["cache"]) == 0
        return capsys.readouterr().out

    assert "KneserNey" in after("list")
    assert "KneserNey" not in (left := after("clear", "--kind", "KneserNey"))
    assert "EncodedText" in left
    assert ": 0 entries" in after("clear")
    assert (tmp_path / "cache" / "my-notes" / "a.txt").exists()


def test_a_run_with_a_failure_goes_on_in_its_folder_and_a_lost_file_is_made_again(tmp_path, troubled, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arguments = ["run", *troubled, "model.trouble=none,ask,other", "model.diary=diary", "isolate=false"]
    assert main(arguments) == 1
    [lost] = tmp_path.glob("outputs/*/cells/2/predictions.jsonl")
    lost.unlink()
    assert main(arguments) == 1
    assert (tmp_path / "diary").read_text().split()[::2] == ["none", "ask", "other", "ask", "other"]


FLAGGING = {
    "model/flagging.yaml": "_target_: flagging.Flagging\nname: flagging\nhow: file\nfails: false\n",
    "flagging.py": """
        import runpy, subprocess
        from pathlib import Path
        from spellbench import Finding, Model

        class Flagging(Model):
            threshold, corrects = 0, False

            def __init__(self, how, fails):
                self.how, self.fails = how, fails

            def fit(self, training):
                assert not self.fails
                if self.how == "program":
                    self.flags = b"True" in subprocess.check_output(["cat", "rule.py"])
                elif self.how == "code":
                    self.flags = runpy.run_path("rule.py")["flags"]
                else:
                    self.flags = "True" in Path("rule.py").read_text()

            def predict(self, sentences):
                return [[Finding.at(sentence, 0, 1.0)] if self.flags else [] for sentence in sentences]
        """,
}


@pytest.mark.parametrize(("how", "has_ended"), [("file", True), ("file", False), ("code", True), ("program", True)])
def test_a_resumed_run_sees_a_change_in_what_a_users_class_uses(tmp_path, toy, monkeypatch, how, has_ended):
    monkeypatch.chdir(tmp_path)
    arguments = [f"--config-dir={write_files(tmp_path / 'mine', FLAGGING)}", *toy, "dataset=realword"]
    arguments += ["model=flagging", f"model.how={how}", "model.fails=false,true"]
    write_files(tmp_path, {"rule.py": "flags = False"})
    assert run_records(tmp_path / "out", *arguments, status=1)[0]["flagged_spans"] == 0
    if not has_ended:
        (tmp_path / "out" / "results.json").unlink()
    write_files(tmp_path, {"rule.py": "flags = True"})
    changed = run_records(tmp_path / "out", *arguments, status=1)[0]
    assert changed["flagged_spans"] == changed["sentences"]


def test_a_resumed_run_runs_a_changed_program_again(tmp_path, toy, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_files(tmp_path, {"outer.sh": "sh inner.sh", "inner.sh": "cat"})
    arguments = [*toy, "dataset=realword", "model=command", "model.command='sh outer.sh','sh missing.sh'"]
    assert run_records(tmp_path / "out", *arguments, status=1)[0]["proposed_edits"] == 0
    write_files(tmp_path, {"inner.sh": "sed s/The/A/"})
    assert run_records(tmp_path / "out", *arguments, status=1)[0]["proposed_edits"] > 0
