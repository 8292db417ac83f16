"""Loading a language model from a folder, a GGUF file or the hub, with no pickle and no remote code."""

import io
import os
import sys
from contextlib import nullcontext, redirect_stderr
from pathlib import Path
from typing import Any, NamedTuple

import huggingface_hub
import torch
import transformers

from spellbench.exceptions import InputError, first_line
from spellbench.extras import import_extra
from spellbench.storage.digests import file_digest

from .cloze import FORMAT, ClozeConfig
from .settings import Pretrained

_HUB_PATIENCE = 5  # seconds
_AUTO_CLASSES = {"masked": "AutoModelForMaskedLM", "causal": "AutoModelForCausalLM", "seq2seq": "AutoModelForSeq2SeqLM"}

# For a model with only pickled weights, transformers would ask the hub to open a pull request, and load from that.
os.environ.setdefault("DISABLE_SAFETENSORS_CONVERSION", "1")
transformers.logging.set_verbosity_error()
transformers.logging.disable_progress_bar()


class Loaded(NamedTuple):
    network: Any
    tokenizer: Any
    kind: str  # masked, causal or seq2seq
    revision: str  # the hub's commit, or a digest of local files


def load(source: Pretrained, kind: str | None = None, may_lack_head: bool = False) -> Loaded:
    """Without `kind`, the checkpoint's own config says which it is."""
    path = Path(source.checkpoint)
    name, where = source.checkpoint, dict[str, Any](revision=source.revision, trust_remote_code=False)
    if path.is_file():
        for module in ("gguf", "accelerate"):
            import_extra(module, "gguf")
        name, where["gguf_file"] = str(path.parent), path.name
    where["local_files_only"] = path.exists() or not _hub_answers(source)
    try:
        config = transformers.AutoConfig.from_pretrained(name, **where)
        found_kind = "masked" if type(config) in transformers.MODEL_FOR_MASKED_LM_MAPPING else "causal"
        found_kind = "causal" if getattr(config, "is_decoder", False) else found_kind
        found_kind = "seq2seq" if config.is_encoder_decoder else found_kind  # BART is listed as a masked LM too
        if found_kind not in ([kind] if kind else ["masked", "causal"]):
            raise InputError(f"{source.checkpoint}: not a {kind or 'masked or causal'} language model")
        pickles = {} if path.is_file() else {"use_safetensors": True}
        dtype = torch.float32 if source.dtype == "int8" else getattr(torch, source.dtype)
        with nullcontext() if sys.stderr.isatty() else redirect_stderr(io.StringIO()):  # GGUF's bar has no switch
            network, report = getattr(transformers, _AUTO_CLASSES[found_kind]).from_pretrained(
                name, dtype=dtype, output_loading_info=True, **pickles, **where
            )
        tokenizer = transformers.AutoTokenizer.from_pretrained(name, **where)
    except InputError:
        raise
    except Exception as error:  # the hub, safetensors and each architecture raise their own types
        if where["local_files_only"] and not path.exists():
            raise InputError(
                f"{name}: no such folder, and the hub cannot be reached; "
                f"run `hf download {name} --local-dir DIR` where it can, and give the folder"
            ) from error
        raise InputError(f"{source.checkpoint}: cannot load this language model ({first_line(error)})") from error
    _check(source.checkpoint, network, tokenizer, found_kind, sorted(report["missing_keys"]), may_lack_head)
    revision = f"sha256:{_weights_digest(path)}" if path.exists() else _commit(source)
    return Loaded(_placed(network.eval(), source), tokenizer, found_kind, revision)


def _commit(source: Pretrained) -> str:
    """The hub's cache keeps each version in a folder named after its commit."""
    file = huggingface_hub.try_to_load_from_cache(source.checkpoint, "config.json", revision=source.revision)
    return Path(file).parent.name if isinstance(file, str) else f"{source.checkpoint}@{source.revision or 'main'}"


def _hub_answers(source: Pretrained) -> bool:
    """One quick request, because transformers would retry every file for minutes."""
    if huggingface_hub.constants.HF_HUB_OFFLINE:
        return False
    try:
        url = huggingface_hub.hf_hub_url(source.checkpoint, "config.json", revision=source.revision)
        return bool(huggingface_hub.get_session().head(url, timeout=_HUB_PATIENCE).status_code < 500)
    except Exception:  # whatever its HTTP client raises
        return False


def _check(name: str, network: Any, tokenizer: Any, kind: str, missing: list[str], may_lack_head: bool) -> None:
    if may_lack_head:
        missing = [key for key in missing if key.startswith(f"{network.base_model_prefix}.")]
    if missing:
        advice = "; `spellbench train network=encoder` can give it one" if kind == "masked" else ""
        raise InputError(f"{name}: has no trained {kind}-LM head (it lacks {missing[0]}){advice}")
    if len(tokenizer) <= len(tokenizer.all_special_ids) or (kind == "masked" and tokenizer.mask_token_id is None):
        raise InputError(f"{name}: has no tokenizer, or none with a mask token")
    if kind != "seq2seq" and not tokenizer.is_fast:
        raise InputError(f"{name}: its tokenizer gives no offsets; it needs a tokenizer.json")
    if isinstance(network.config, ClozeConfig) and network.config.format > FORMAT:
        raise InputError(f"{name}: saved in format {network.config.format} by a newer spellbench")


def _weights_digest(path: Path) -> str:
    files = [path] if path.is_file() else sorted(path.glob("model*.safetensors"))
    return "+".join(file_digest(file)[:12] for file in files)


def _placed(network: Any, source: Pretrained) -> Any:
    device = source.device
    if device == "auto":
        accelerator = torch.accelerator.current_accelerator(check_available=True)
        device = accelerator.type if accelerator and source.dtype != "int8" else "cpu"
    try:
        network.to(device)
    except (RuntimeError, AssertionError) as error:
        raise InputError(f"device={source.device}: {first_line(error)}") from error
    if source.dtype == "int8":
        if not any(isinstance(layer, torch.nn.Linear) for layer in network.base_model.modules()):
            raise InputError(f"{source.checkpoint}: dtype=int8 needs linear layers, which this architecture lacks")
        quantise(network)
    return network


def quantise(network: Any) -> None:
    torch.ao.quantization.quantize_dynamic(
        network.base_model, {torch.nn.Linear: torch.ao.quantization.per_channel_dynamic_qconfig}, inplace=True
    )
    network.is_int8 = True
