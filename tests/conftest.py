import logging
import os
from pathlib import Path

import pytest
from hypothesis import settings

from helpers import QUICK_NETWORK, toy_text
from spellbench.commands.train import train
from spellbench.pipeline.memory import collect_garbage_seldom

pytest_plugins = ["skips"]
os.environ["HF_HUB_OFFLINE"] = "1"
if "PYTEST_XDIST_WORKER" in os.environ:  # each process has one core
    os.environ["OMP_NUM_THREADS"] = "1"
collect_garbage_seldom()
settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.register_profile("fuzz", max_examples=5000, deadline=None, database=None)
settings.load_profile("quick")
_DATA = Path(os.environ.get("SPELLBENCH_DATA") or Path(__file__).parents[2] / "shared" / "data")


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPELLBENCH_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.delenv("SPELLBENCH_DATA", raising=False)
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("user-data")))
        patch.setenv("SPELLBENCH_MIRROR", "http://127.0.0.1:9")  # no test may download from a real host
        yield


@pytest.fixture(autouse=True)
def fresh_logging():
    yield
    log = logging.getLogger("spellbench")
    log.handlers.clear()
    log.propagate = True


@pytest.fixture(scope="session")
def data():
    if not all((_DATA / folder).is_dir() for folder in ("corpora", "errors", "tables", "treebanks")):
        pytest.skip("needs the public data: set SPELLBENCH_DATA, and run spellbench data get --all")
    return _DATA


@pytest.fixture(scope="session")
def toy_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("corpus") / "toy.txt"
    path.write_text(toy_text(), encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def toy_network(tmp_path_factory, toy_file, private_cache):
    """An mlm-local that `spellbench train` saved."""
    return train([f"corpus.path={toy_file}", *QUICK_NETWORK, f"output={tmp_path_factory.mktemp('network')}"])


@pytest.fixture
def toy(toy_file):
    return ["corpus=file", f"corpus.path={toy_file}"]
