"""The Hydra job: one cell, and its folder."""

import json
import traceback
from pathlib import Path

from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig, OmegaConf

from ..problems import InputError, first_line
from ..reporting.console import log_to_terminal, show_row
from ..reporting.results import CELL_RESULT, write_atomically, write_results
from .cell import Record
from .composing import model_config, resolved
from .inputs import dataset_name
from .predicting import ModelError
from .reuse import run_or_reuse


def run_job(composed: DictConfig) -> float:
    """Returns the cell's F1, for sweepers that optimise. A failure is recorded, so that other cells go on."""
    log_to_terminal()
    job, config = HydraConfig.get(), resolved(composed)
    folder = Path(job.runtime.output_dir)
    write_atomically(folder / "config.yaml", OmegaConf.to_yaml(config))
    record: Record = {
        "model": str(config["model"].get("name", job.runtime.choices["model"])),
        "dataset": dataset_name(config),
        "seed": config["seed"],
        "status": "ok",
        "cell": f"{folder.parent.name}/{folder.name}",
        "overrides": {line.partition("=")[0].lstrip("+"): line.partition("=")[2] for line in job.overrides.task},
    }
    try:
        measurements, rows = run_or_reuse(config, model_config)
        lines = (json.dumps(row, ensure_ascii=False, default=lambda number: number.item()) for row in rows)
        write_atomically(folder / "predictions.jsonl", "".join(f"{line}\n" for line in lines))
        record |= measurements
    except (InputError, ModelError) as error:
        record |= {"status": "failed", "error": str(error), "bad_input": isinstance(error, InputError)}
    except Exception as error:
        write_atomically(folder / "traceback.txt", traceback.format_exc())
        cause = f"{type(error).__name__}: {first_line(error)} (see {folder / 'traceback.txt'})"
        record |= {"status": "failed", "error": cause, "bad_input": False}
    write_results(folder / CELL_RESULT, [record])
    if record["status"] != "ok":
        return 0.0
    show_row(record)
    return float((record["correction"] or record["detection"])["f1"])
