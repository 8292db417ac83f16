"""Loading a masked LM from a folder or the hub, with no pickle and no remote code."""

from pathlib import Path
from typing import Any

import transformers

from spellbench.problems import InputError, first_line

from .cloze import FORMAT, ClozeConfig

transformers.logging.set_verbosity_error()
transformers.logging.disable_progress_bar()


def load_masked_lm(checkpoint: str, revision: str | None = None) -> tuple[Any, Any]:
    """The network, ready for scoring, and its tokenizer."""
    is_local = Path(checkpoint).is_dir()
    where = {"revision": revision, "local_files_only": is_local, "trust_remote_code": False}
    try:
        network, report = transformers.AutoModelForMaskedLM.from_pretrained(
            checkpoint, use_safetensors=True, output_loading_info=True, **where
        )
        tokenizer = transformers.AutoTokenizer.from_pretrained(checkpoint, **where)
    except Exception as error:  # the hub, safetensors and each architecture raise their own types
        advice = "" if is_local else "; without the hub, download it elsewhere and give the folder"
        raise InputError(f"{checkpoint}: cannot load this masked LM ({first_line(error)}){advice}") from error
    if missing := sorted(report["missing_keys"]):
        raise InputError(f"{checkpoint}: has no trained masked-LM head (it lacks {missing[0]})")
    if tokenizer.mask_token_id is None or len(tokenizer) <= len(tokenizer.all_special_ids):
        raise InputError(f"{checkpoint}: has no tokenizer with a vocabulary and a mask token")
    if isinstance(network.config, ClozeConfig) and network.config.format > FORMAT:
        raise InputError(f"{checkpoint}: saved in format {network.config.format} by a newer spellbench")
    return network.eval(), tokenizer
