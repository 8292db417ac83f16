"""Where a network runs, and in which precision."""

from typing import Any

import torch

from spellbench.exceptions import InputError, first_line


def chosen_device(setting: str) -> torch.device:
    """`auto` is the first accelerator that works, or else the CPU."""
    if setting == "auto":
        present = {"cuda": torch.cuda, "xpu": torch.xpu, "mps": torch.backends.mps}
        setting = next((name for name, backend in present.items() if backend.is_available()), "cpu")
    try:
        return torch.empty(1, device=setting).device
    except (RuntimeError, AssertionError, ImportError) as error:
        raise InputError(f"device={setting}: {first_line(error)}") from error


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
