"""Which back end runs a masked LM, and in which precision. No clock decides, so that a run can be repeated."""

import logging

import torch

from ..loading.checkpoints import Loaded, quantise
from ..running.devices import chosen_device, is_quick_in_bfloat16
from ..settings import AUTO, Pretrained
from .interface import Backend, TorchBackend

log = logging.getLogger(__name__)


def _tries_onnx(source: Pretrained, backend: str) -> bool:
    if backend != AUTO:
        return backend == "onnx"
    device = "cpu" if (source.dtype, source.device) == ("int8", AUTO) else chosen_device(source.device).type
    return device == "cpu" and source.dtype in (AUTO, "float32", "int8")


def source_for(source: Pretrained, backend: str) -> Pretrained:
    """How to load the network: it is exported from float32."""
    return source.replaced(device="cpu", dtype="float32") if _tries_onnx(source, backend) else source


def chosen_backend(loaded: Loaded, source: Pretrained, backend: str, notes: list[str]) -> Backend:
    """On a CPU, `auto` tries ONNX Runtime in int8, then native bfloat16, then ONNX Runtime in float32."""

    def note(text: str) -> None:
        notes.append(f"{source.checkpoint} {text}")
        log.warning("%s", notes[-1])

    chosen = TorchBackend(loaded.network, source.batch_tokens, loaded.device)
    if _tries_onnx(source, backend):
        from .onnx_backend import ExportError, onnx_backend

        has_bfloat16 = (backend, source.dtype) == (AUTO, AUTO) and is_quick_in_bfloat16(torch.device("cpu"))
        failures: dict[str, list[str]] = {}
        exported = None
        for dtype in [source.dtype] if source.dtype != AUTO else ["int8"] if has_bfloat16 else ["int8", "float32"]:
            try:
                exported = onnx_backend(chosen, loaded.tokenizer, loaded.revision, dtype)
                break
            except ExportError as error:
                failures.setdefault(str(error), []).append(dtype)
        for cause, dtypes in failures.items():
            note(f"does not run on ONNX Runtime in {' or '.join(dtypes)}, as {cause}")
        if exported:
            return exported
        if source.dtype == "int8":
            quantise(loaded.network)
        elif has_bfloat16:
            loaded.network.to(torch.bfloat16)
        chosen = TorchBackend(loaded.network, source.batch_tokens, loaded.device)
    return chosen
