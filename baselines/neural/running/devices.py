"""Where a network runs, and in which precision."""

import logging
from functools import cache
from typing import Any

import torch

from spellbench.exceptions import InputError, first_line

log = logging.getLogger(__name__)
# MPS is left out, as it keeps a compiled graph for every shape of batch, and so its memory grows without end.
_ACCELERATORS = ("cuda", "xpu")


def chosen_device(setting: str) -> torch.device:
    """`auto` is the first accelerator that works, or else the CPU."""
    if setting != "auto":
        return _tried(setting)
    for name in _ACCELERATORS:
        if getattr(torch, name).is_available():
            try:
                return _tried(name)
            except InputError as error:
                _warn_once(f"{error}; device=auto does not use it")
    return torch.device("cpu")


def _tried(name: str) -> torch.device:
    """Compute on the device, since torch also accepts a GPU that is too old for the kernels it was built with."""
    try:
        ones = torch.ones(2, 2, device=name)
        (ones @ ones).sum().item()  # a GPU reports its errors only when a result is read
    except (RuntimeError, AssertionError, ImportError) as error:
        raise InputError(f"device={name}: {first_line(error)}") from error
    return ones.device


@cache
def _warn_once(message: str) -> None:
    log.warning("%s", message)


def is_quick_in_bfloat16(device: torch.device) -> bool:
    """A processor without instructions for it emulates bfloat16, at a fraction of the speed of float32."""
    if device.type == "cuda":
        return torch.cuda.is_bf16_supported(including_emulation=False)
    has_instructions = getattr(torch.cpu, "_is_avx512_bf16_supported", bool)
    return device.type == "cpu" and has_instructions()


def mixed_precision(device: torch.device, precision: str) -> Any:
    """A context in which matrix products are in bfloat16, while the weights stay in float32."""
    wanted = is_quick_in_bfloat16(device) if precision == "auto" else precision == "bfloat16"
    return torch.autocast(device.type if wanted else "cpu", torch.bfloat16, enabled=wanted)
