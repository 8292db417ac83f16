import importlib
from dataclasses import dataclass

import numpy as np
import pytest
from scipy import sparse

from helpers import corpus
from spellbench.storage import cache, digests
from spellbench.storage.parts import Part

builds = []


@dataclass
class Lengths(Part):
    values: np.ndarray
    rows: list
    matrix: sparse.csr_array
    names: list

    @classmethod
    def build(cls, text, scale):
        builds.append(scale)
        values = np.array([scale * len(sentence) for sentence in text.texts()])
        return cls(values, [values, values[:1]], sparse.csr_array(np.diag(values)), list(text.texts()))


@pytest.fixture
def derive(tmp_path, monkeypatch):
    monkeypatch.setenv("SPELLBENCH_CACHE", str(tmp_path / "cache"))
    builds.clear()

    def as_a_new_process(texts, scale, code="en"):
        cache._memory.clear()
        return corpus(texts, code).derive(Lengths, scale=scale)

    return as_a_new_process


def test_a_part_is_built_once_and_loads_whole(derive):
    derive(["ab", "я"], 2)
    loaded = derive(["ab", "я"], 2)
    assert builds == [2]
    assert (loaded.values.tolist(), loaded.rows[1].tolist(), loaded.names) == ([4, 2], [4], ["ab", "я"])
    assert loaded.matrix.toarray().tolist() == [[4, 0], [0, 2]]


def test_text_settings_and_normalising_are_in_the_key(derive):
    for arguments in [(["ab"], 2), (["ab"], 3), (["ac"], 2), (["a", "b"], 2), (["ab"], 2, "ru")]:
        derive(*arguments)
    assert len(builds) == 5


def test_a_damaged_entry_is_rebuilt(derive, tmp_path):
    derive(["ab"], 2)
    [layout] = tmp_path.glob("cache/*/part/layout.json")
    layout.write_text(layout.read_text().replace("ab", "xy"))
    assert derive(["ab"], 2).names == ["ab"]
    assert builds == [2, 2]


def test_the_key_follows_lazily_imported_code_only(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "my_model.py").write_text("def build():\n    from my_helper import SIZE\n")

    def digest_with(helper, unrelated):
        (tmp_path / "my_helper.py").write_text(helper)
        (tmp_path / "my_notes.py").write_text(unrelated)
        importlib.invalidate_caches()
        digests.code_digest.cache_clear()
        digests._read_module.cache_clear()
        return digests.code_digest("my_model")

    assert digest_with("SIZE = 1", "A = 1") == digest_with("SIZE = 1", "A = 2") != digest_with("SIZE = 2", "A = 2")


def test_a_missing_module_is_an_error_and_no_empty_digest(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "my_stale.py").write_text("def build():\n    from spellbench.data.moved_away import SIZE\n")
    for module in ("spellbench.moved_away", "my_stale", "no_such_module"):
        with pytest.raises(ModuleNotFoundError, match=r"no module named \S*(moved_away|no_such_module)"):
            digests.code_digest(module)
