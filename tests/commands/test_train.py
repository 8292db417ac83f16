import json
import signal
import subprocess
import sys

import pytest
import safetensors.torch
import torch

from checkpoints import tiny_checkpoint
from helpers import QUICK_NETWORK, fitted, share_right
from spellbench.cli.main import main

KILLED_AT_FIRST_CHECKPOINT = """
import os, signal, sys
from spellbench.baselines.neural.training import loop
from spellbench.cli.main import main

def save(*arguments, save=loop._save):
    save(*arguments)
    os.kill(os.getpid(), signal.SIGKILL)

loop._save = save
main(sys.argv[1:])
"""


def weights(folder):
    return safetensors.torch.load_file(folder / "model.safetensors")


def history(folder):
    return json.loads((folder / "training.json").read_text())["history"]


def test_a_killed_training_resumes_and_equals_an_unbroken_one(toy_file, toy_network, tmp_path, capsys):
    arguments = ["train", f"corpus.path={toy_file}", *QUICK_NETWORK, f"output={tmp_path}"]
    killed = subprocess.run([sys.executable, "-c", KILLED_AT_FIRST_CHECKPOINT, *arguments], stderr=subprocess.DEVNULL)
    assert killed.returncode == -signal.SIGKILL
    assert not (tmp_path / "model.safetensors").exists()
    assert main(arguments) == 0
    assert "resuming after step" in capsys.readouterr().err
    assert history(tmp_path) == history(toy_network)
    assert history(tmp_path)[-1]["validation_loss"] < history(tmp_path)[0]["validation_loss"] - 0.1
    torch.testing.assert_close(weights(tmp_path), weights(toy_network), rtol=0, atol=0)
    assert (main(arguments), main([*arguments, "seed=2"])) == (0, 2)


def test_an_encoder_gets_a_head_that_mlm_can_use(toy_file, tmp_path):
    encoder = tiny_checkpoint(
        tmp_path / "encoder", "bert", "words", headless=True, initializer_range=0.1, hidden_size=32
    )
    settings = ["network.learning_rate=0.003", "network.max_epochs=8", "network.batch_tokens=256"]
    arguments = [f"corpus.path={toy_file}", "network=encoder", f"network.checkpoint={encoder}", *settings]
    assert main(["train", *arguments, f"output={tmp_path / 'out'}"]) == 0
    assert share_right(fitted("mlm", checkpoint=str(tmp_path / "out")), "semantic") > 0.85
    with pytest.raises(Exception, match="spellbench train network=encoder"):
        fitted("mlm", checkpoint=encoder)


def test_the_objective_of_every_position_teaches_an_encoder_to_see_through_a_typed_word(toy_file, tmp_path):
    encoder = tiny_checkpoint(tmp_path / "in", "bert", "words", headless=True, initializer_range=0.1, hidden_size=32)
    settings = ["learning_rate=0.003", "max_epochs=8", "batch_tokens=256", "objective=every-position"]
    arguments = [f"corpus.path={toy_file}", "network=encoder", f"network.checkpoint={encoder}"]
    assert main(["train", *arguments, *(f"network.{s}" for s in settings), f"output={tmp_path / 'out'}"]) == 0
    assert share_right(fitted("mlm", checkpoint=str(tmp_path / "out"), mode="unmasked"), "semantic") > 0.85
