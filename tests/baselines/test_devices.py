"""Where networks run, on simulated GPUs, and what code runs them."""

import os
import subprocess
import sys

import pytest
import torch

from checkpoints import tiny_checkpoint
from spellbench.baselines.neural.running.devices import chosen_device
from spellbench.exceptions import InputError


def simulate(monkeypatch, present, working=()):
    """A GPU without kernels still gives memory, and fails only when it computes."""

    class OnGpu(torch.Tensor):
        device = None

        def item(self):
            if self.device.type not in working:
                raise RuntimeError("CUDA error: no kernel image is available for execution on the device\nMore advice")
            return super().item()

    def allocating(allocate):
        def allocated(*size, device):
            if device == "cpu":
                return allocate(*size)
            OnGpu.device = torch.device(device)
            return allocate(*size).as_subclass(OnGpu)

        return allocated

    for name, backend in {"cuda": torch.cuda, "xpu": torch.xpu, "mps": torch.backends.mps}.items():
        monkeypatch.setattr(backend, "is_available", lambda name=name: name in present)
    for name in ("empty", "ones"):
        monkeypatch.setattr(torch, name, allocating(getattr(torch, name)))


@pytest.mark.parametrize(
    ("present", "working", "chosen"),
    [
        (["cuda", "xpu"], ["cuda", "xpu"], "cuda"),
        (["cuda", "xpu"], ["xpu"], "xpu"),
        (["cuda"], [], "cpu"),
        (["mps"], ["mps"], "cpu"),
        ([], [], "cpu"),
    ],
)
def test_auto_is_the_first_gpu_that_computes_and_never_mps(monkeypatch, present, working, chosen):
    simulate(monkeypatch, present, working)
    assert chosen_device("auto").type == chosen


def test_a_named_device_is_used_or_refused(monkeypatch):
    simulate(monkeypatch, ["cuda", "mps"], ["mps"])
    assert chosen_device("mps").type == "mps"
    with pytest.raises(InputError, match=r"^device=cuda: CUDA error: no kernel image .* device$"):
        chosen_device("cuda")


def test_hub_kernels_are_off_even_if_transformers_was_imported_first(tmp_path):
    program = """
import os, sys
from transformers import PreTrainedModel
from spellbench.baselines.neural.loading.checkpoints import load
from spellbench.baselines.neural.settings import Pretrained
print(os.environ.pop("USE_HUB_KERNELS"))  # from here on, as in a release that has read it already
print(load(Pretrained(checkpoint=sys.argv[1])).network.use_kernels)
"""
    environment = {name: value for name, value in os.environ.items() if name != "USE_HUB_KERNELS"}
    command = [sys.executable, "-c", program, tiny_checkpoint(tmp_path, "bert", "words")]
    assert subprocess.check_output(command, env=environment, text=True).split() == ["NO", "False"]
