"""Where the named public data lies."""

import os
from pathlib import Path

from platformdirs import user_data_path

_IN_WORKING_DIRECTORY = Path("data")


def data_folder() -> Path:
    """`$SPELLBENCH_DATA`, else `./data` if there is one, else one folder for each user."""
    if chosen := os.environ.get("SPELLBENCH_DATA"):
        return Path(chosen).expanduser()
    return _IN_WORKING_DIRECTORY if _IN_WORKING_DIRECTORY.is_dir() else user_data_path("spellbench", appauthor=False)
