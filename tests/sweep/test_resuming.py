"""A cell that is killed while its network reads."""

import signal
import subprocess
import sys

from helpers import outcome, run_records, write_files
from spellbench.baselines.neural.scoring.fast import RoughScorer
from spellbench.storage import journal

KILLED_CELL = """
    import os, signal, sys
    from spellbench.baselines.neural.scoring.fast import RoughScorer
    from spellbench.cli.main import main

    def log_scores(self, gaps, calls=[], real=RoughScorer.log_scores):
        calls.append(gaps)
        if len(calls) == 3:
            os.kill(os.getpid(), signal.SIGKILL)
        return real(self, gaps)

    RoughScorer.log_scores = log_scores
    from spellbench.baselines.shared.channel import corrector
    corrector.forecast = lambda *_: None
    main(sys.argv[1:])
"""


def test_a_killed_cell_scores_only_the_rest_and_ends_as_an_unbroken_one(tmp_path, toy, toy_network, monkeypatch):
    cell = [*toy, "model=mlm", f"model.checkpoint={toy_network}", "lexicon=corpus", "dataset=realword"]
    cell += ["reuse=false", "isolate=false", "split.max_tuning=40", "split.test=0.1"]
    script = write_files(tmp_path, {"killing.py": KILLED_CELL}) / "killing.py"
    killed = subprocess.run(
        [sys.executable, script, "run", *cell, f"output={tmp_path / 'broken'}"], capture_output=True
    )
    assert killed.returncode == -signal.SIGKILL
    [written] = tmp_path.glob("broken/cells/0/scored-*")
    with written.open("a") as file:
        file.write('\n["cut sho')

    read, real = [], RoughScorer.log_scores
    monkeypatch.setattr(RoughScorer, "log_scores", lambda self, gaps: read.append(gaps) or real(self, gaps))
    monkeypatch.setattr("spellbench.baselines.shared.channel.corrector.forecast", lambda *_: None)
    run_records(tmp_path / "whole", *cell[:-3], *cell[-2:])
    in_one_go, read[:] = list(read), []
    run_records(tmp_path / "broken", *cell[:-3], *cell[-2:])
    assert read == in_one_go[2:] != []
    assert outcome(tmp_path / "broken") == outcome(tmp_path / "whole")
    assert not written.exists()


def test_work_from_the_journal_counts_as_long_as_it_took(tmp_path, monkeypatch):
    now = [0.0]
    monkeypatch.setattr(journal.time, "perf_counter", lambda: now[0])
    monkeypatch.setattr(journal, "_seconds_saved", 0.0)

    def work():
        now[0] += 7
        return [0.1]

    for _ in range(2):
        try:
            with journal.keeping_journal(tmp_path / "journal"):
                started = journal.clock()
                assert (journal.journalled("key", work), journal.clock() - started) == ([0.1], 7)
                raise KeyboardInterrupt
        except KeyboardInterrupt:
            pass
    assert now == [7]
