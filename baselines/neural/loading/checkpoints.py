"""Loading a language model from a folder, a GGUF file or the hub, with no remote code, and no pickle unless asked."""

import io
import os
import platform
import sys
from contextlib import nullcontext, redirect_stderr
from pathlib import Path
from typing import Any, NamedTuple

import torch
import transformers

from spellbench.exceptions import InputError, first_line
from spellbench.extras import import_extra
from spellbench.progress import long_step
from spellbench.storage.digests import file_digest

from ..lstm import FORMAT, LstmConfig
from ..running.devices import chosen_device, is_quick_in_bfloat16
from ..running.trees import reads_trees
from ..settings import Pretrained
from .gguf_files import unpacked_folder
from .hub import cached_file, commit_of, download_progress, has_file, trouble_with_hub

_AUTO_CLASSES = {"masked": "AutoModelForMaskedLM", "causal": "AutoModelForCausalLM", "seq2seq": "AutoModelForSeq2SeqLM"}
_AUTO_CLASSES["classifier"] = "AutoModelForTokenClassification"
# Their tokenizers mark the start of a word by a space, which a classifier's separate words have only if it is added.
_NEED_PREFIX_SPACE = ("bloom", "deberta", "gpt2", "longformer", "roberta")

# For a model with only pickled weights, transformers would ask the hub to open a pull request, and load from that.
os.environ.setdefault("DISABLE_SAFETENSORS_CONVERSION", "1")
transformers.logging.set_verbosity_error()
transformers.logging.disable_progress_bar()


class Loaded(NamedTuple):
    network: Any
    tokenizer: Any
    kind: str  # masked, causal, seq2seq or classifier
    revision: str  # the hub's commit, or a digest of local files

    @property
    def device(self) -> str:
        """As a result records it."""
        dtype = "int8" if hasattr(self.network, "is_int8") else str(self.network.dtype).removeprefix("torch.")
        return f"{self.network.device} ({dtype})"


def load(
    source: Pretrained, kind: str | None = None, may_lack_head: bool = False, prefix_space: bool | None = None
) -> Loaded:
    """Without `kind`, the checkpoint's own config says whether it is masked or causal."""
    files, device = _Files(source), chosen_device("cpu" if source.dtype == "int8" else source.device)
    if source.dtype == "int8" and source.device not in ("auto", "cpu"):
        raise InputError(f"dtype=int8 runs on the CPU, not on device={source.device}")
    dtype = _dtype(source.dtype, device)
    if files.path.is_file():
        files.unpack(dtype)
    with long_step(f"loading {files.path.name}") if files.is_local else download_progress(source):
        config = files.read("config", transformers.AutoConfig)
        found_kind = _kind_of(config, kind, source.checkpoint)
        if prefix_space is None and kind == "classifier" and config.model_type in _NEED_PREFIX_SPACE:
            prefix_space = True
        spacing = {} if prefix_space is None else {"add_prefix_space": prefix_space}
        tokenizer = files.read("tokenizer", transformers.AutoTokenizer, **spacing)
        network, report = files.weights(found_kind, dtype)
    _check(source.checkpoint, network, tokenizer, found_kind, sorted(report["missing_keys"]), may_lack_head)
    try:
        network.eval().to(device)
    except RuntimeError as error:
        raise InputError(f"device={source.device}: {first_line(error)}") from error
    if source.dtype == "int8":
        if not any(isinstance(layer, torch.nn.Linear) for layer in network.base_model.modules()):
            raise InputError(f"{source.checkpoint}: dtype=int8 needs linear layers, which this architecture lacks")
        if found_kind == "causal":
            network.reads_trees = reads_trees(network)  # later, one row's scale would change every other's
        quantise(network)
    revision = f"sha256:{weights_digest(files.path)}" if files.is_local else commit_of(source)
    return Loaded(network, tokenizer, found_kind, revision)


def _kind_of(config: Any, wanted: str | None, name: str) -> str:
    if wanted == "classifier":
        # A classifier of sentences has a head of the same name and shape, and would load without a word.
        if config.architectures and not config.architectures[0].endswith("ForTokenClassification"):
            raise InputError(f"{name}: not a token classifier, but a {config.architectures[0]}")
        if config.num_labels < 2:
            raise InputError(f"{name}: has one label, and needs one for right words and one for wrong words")
        return wanted
    kind = "masked" if type(config) in transformers.MODEL_FOR_MASKED_LM_MAPPING else "causal"
    kind = "causal" if getattr(config, "is_decoder", False) else kind
    kind = "seq2seq" if config.is_encoder_decoder else kind  # BART is listed as a masked LM too
    if kind not in ([wanted] if wanted else ["masked", "causal"]):
        raise InputError(f"{name}: not a {wanted or 'masked or causal'} language model")
    return kind


def _dtype(setting: str, device: torch.device) -> torch.dtype:
    if setting == "auto":
        return torch.bfloat16 if is_quick_in_bfloat16(device) else torch.float32
    dtype: torch.dtype = torch.float32 if setting == "int8" else getattr(torch, setting)
    return dtype


class _Files:
    """Reads the parts of a checkpoint, and says which of them failed and why."""

    def __init__(self, source: Pretrained) -> None:
        self._source, self.path = source, Path(source.checkpoint)
        self.is_local = self.path.exists()
        self._trouble = None if self.is_local else trouble_with_hub(source)
        self._name = source.checkpoint
        self._where: dict[str, Any] = {"revision": source.revision, "trust_remote_code": False}
        self._where["local_files_only"] = self.is_local or bool(self._trouble)
        if self.path.is_file():
            for module in ("gguf", "accelerate"):
                import_extra(module, "gguf")
            self._name, self._where["gguf_file"] = str(self.path.parent), self.path.name
        if self._trouble and not cached_file(source, "config.json"):
            raise InputError(
                f"{self._name}: no such folder, and the hub cannot be used ({self._trouble}); "
                f"run `hf download {self._name} --local-dir DIR` where it can, and give the folder"
            )

    def unpack(self, dtype: torch.dtype) -> None:
        """From here on, a GGUF file is read from its copy in the cache."""

        def unpacked() -> list[Any]:
            config = self.read("config", transformers.AutoConfig)
            kind = "seq2seq" if config.is_encoder_decoder else "causal"
            tokenizer, (network, report) = self.read("tokenizer", transformers.AutoTokenizer), self.weights(kind, dtype)
            _check(self._source.checkpoint, network, tokenizer, kind, sorted(report["missing_keys"]), False)
            return [tokenizer, network]

        self._name = str(unpacked_folder(self.path, str(dtype), unpacked))
        del self._where["gguf_file"]

    def read(self, part: str, auto_class: Any, **options: Any) -> Any:
        try:
            return auto_class.from_pretrained(self._name, **options, **self._where)
        except Exception as error:  # the hub, safetensors and each architecture raise their own types
            offline = f"; only the hub's cache was used, as {self._trouble}" if self._trouble else ""
            raise InputError(
                f"{self._source.checkpoint}: cannot load its {part} ({first_line(error)}){offline}"
            ) from error

    def weights(self, kind: str, dtype: torch.dtype) -> tuple[Any, dict[str, Any]]:
        # Some releases read USE_HUB_KERNELS only on import, and the user's program may have imported them first.
        options: dict[str, Any] = {"dtype": dtype, "output_loading_info": True, "use_kernels": False}
        if "gguf_file" not in self._where:
            options |= {"weights_only": True, "use_safetensors": None if self._source.allow_pickle else True}
        try:
            with nullcontext() if sys.stderr.isatty() else redirect_stderr(io.StringIO()):  # GGUF's bar has no switch
                network, report = self.read("weights", getattr(transformers, _AUTO_CLASSES[kind]), **options)
        except InputError as error:
            if self._source.allow_pickle or self._has("model.safetensors") or not self._has("pytorch_model.bin"):
                raise
            raise InputError(
                f"{self._source.checkpoint}: has only pickled weights (pytorch_model.bin); if you trust their source, "
                "set allow_pickle=true beside the checkpoint, as in model.allow_pickle=true, for a weights-only load"
            ) from error
        return network, report

    def _has(self, name: str) -> bool:
        """This file, or the index of its shards."""
        names = [name, f"{name}.index.json"]
        if self.is_local:
            return any((self.path / file).exists() for file in names)
        return any(has_file(self._source, file, not self._trouble) for file in names)


def _check(name: str, network: Any, tokenizer: Any, kind: str, missing: list[str], may_lack_head: bool) -> None:
    if may_lack_head:
        missing = [key for key in missing if key.startswith(f"{network.base_model_prefix}.")]
    if missing and kind == "classifier":
        raise InputError(f"{name}: not a trained token classifier (it lacks {missing[0]})")
    if missing:
        advice = "; `spellbench train network=encoder` can give it one" if kind == "masked" else ""
        raise InputError(f"{name}: has no trained {kind}-LM head (it lacks {missing[0]}){advice}")
    if len(tokenizer) <= len(tokenizer.all_special_ids) or (kind == "masked" and tokenizer.mask_token_id is None):
        raise InputError(f"{name}: has no tokenizer, or none with a mask token")
    if kind != "seq2seq" and not tokenizer.is_fast:
        raise InputError(f"{name}: its tokenizer gives no offsets; it needs a tokenizer.json")
    if isinstance(network.config, LstmConfig) and network.config.format > FORMAT:
        raise InputError(f"{name}: saved in format {network.config.format} by a newer spellbench")


def weights_digest(path: Path) -> str:
    in_folder = sorted(path.glob("model*.safetensors")) or sorted(path.glob("pytorch_model*.bin"))
    return "+".join(file_digest(file)[:12] for file in ([path] if path.is_file() else in_folder))


def quantise(network: Any) -> None:
    engines = torch.backends.quantized
    if platform.machine().lower() in ("arm64", "aarch64") and "qnnpack" in engines.supported_engines:
        engines.engine = "qnnpack"  # torch's default engine is for x86
    torch.ao.quantization.quantize_dynamic(
        network.base_model, {torch.nn.Linear: torch.ao.quantization.per_channel_dynamic_qconfig}, inplace=True
    )
    network.is_int8 = True
