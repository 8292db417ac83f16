import logging
import os
import subprocess
import sys

from helpers import training, wait_until
from spellbench import progress
from spellbench.baselines.shared import forecast


def test_without_a_terminal_a_long_step_prints_a_line_now_and_then(monkeypatch, caplog):
    monkeypatch.setattr(progress, "_LINE_EVERY", 0.01)
    with caplog.at_level(logging.INFO, "spellbench"), progress.long_step("building"):
        wait_until(lambda: caplog.messages)
        with progress.progress_bar("scoring", 4000, "sentences") as bar:
            wait_until(lambda: "scoring: 0 of 4,000 sentences" in caplog.text)
            bar.update(1000)
            wait_until(lambda: "scoring: 1,000 of 4,000 sentences, about" in caplog.text)
    assert caplog.messages[0].startswith("building: ")


def test_a_slow_model_says_how_long_it_will_take_and_what_is_quicker(monkeypatch, caplog):
    clock, on = [0.0], training(pairs=[("The cook bakes.", "The cook bakes.")] * 100)
    on.test_size = 3500
    monkeypatch.setattr(forecast.time, "perf_counter", lambda: clock[0])

    def work(sentences):
        clock[0] += 2 * len(sentences)

    with caplog.at_level(logging.INFO, "spellbench"):
        forecast.forecast(work, on, 1, "model.shortlist=4")
    assert "3,600 sentences take about 2.0 h" in caplog.text
    assert caplog.messages[-1].endswith("quicker with model.shortlist=4, or with split.max_test=400")
    assert clock[0] < 30


def test_torchs_threads_sleep_while_they_wait():
    environment = {name: value for name, value in os.environ.items() if name != "OMP_WAIT_POLICY"}
    command = [sys.executable, "-c", "import spellbench.baselines.neural.running.devices"]
    done = subprocess.run(command, env=environment | {"OMP_DISPLAY_ENV": "true"}, capture_output=True, text=True)
    assert "OMP_WAIT_POLICY = 'PASSIVE'" in done.stderr
