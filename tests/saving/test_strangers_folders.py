"""A saved folder makes Python import nothing that was not asked for."""

import json
import shutil
import sys

import pytest

import spellbench
from helpers import ROOT, write_files, write_pairs
from spellbench.cli.main import main

MARKS_ITS_IMPORT = """
    import os
    os.environ["WAS_IMPORTED"] = "yes"
    from spellbench.baselines.trigram import *
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("WAS_IMPORTED", "no")
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr("spellbench.config.composing.chosen_folders", chosen := set())
    monkeypatch.setattr("spellbench.saving.imports.chosen_folders", chosen)
    folder = shutil.copytree(ROOT / "tests" / "formats" / "models" / "trigram", tmp_path / "shared_model")
    yield write_files(folder, {"its_code.py": MARKS_ITS_IMPORT, "its_package/__init__.py": MARKS_ITS_IMPORT})
    for name in [name for name in sys.modules if name.startswith(("its_", "shared_model"))]:
        del sys.modules[name]


def name_module(folder, module, group="model"):
    record = json.loads((folder / "model.json").read_text())
    config = record[group]["config"]
    config["_target_"] = f"{module}.{config['_target_'].rpartition('.')[2]}"
    (folder / "model.json").write_text(json.dumps(record))


def was_imported():
    return sys.modules["os"].environ["WAS_IMPORTED"] == "yes"


@pytest.mark.parametrize(
    ("on_path", "module"),
    [
        ("..", "shared_model.its_code"),
        (".", "its_code"),
        ("", "its_package.inner"),
        ("../links", "its_link.its_code"),
        ("../links", "its_file"),
        (".", "its_way_out"),
    ],
)
def test_no_module_of_the_folder_is_imported(folder, monkeypatch, on_path, module):
    links = write_files(folder.parent / "links", {"outside.py": MARKS_ITS_IMPORT})
    (links / "its_link").symlink_to(folder)
    (links / "its_file.py").symlink_to(folder / "its_code.py")
    (folder / "its_way_out.py").symlink_to(links / "outside.py")
    monkeypatch.chdir(folder)
    sys.path.insert(0, on_path and str((folder / on_path).resolve()))
    name_module(folder, module)
    with pytest.raises(spellbench.InputError, match="code inside the saved model"):
        spellbench.load_model(links / "its_link")
    assert not was_imported()


def test_nor_by_a_run_or_by_check(folder, tmp_path, capsys):
    name_module(folder, "shared_model.its_code")
    pairs = write_pairs(tmp_path / "pairs.tsv", [("A lake.", "A cake.")])
    running = ["run", "model=saved", f"model.path={folder}", f"dataset.path={pairs}", f"output={tmp_path / 'out'}"]
    for command in ([*running, "isolate=false"], ["check", str(pairs), "--model", str(folder)]):
        assert main([*command, "--config-dir", str(tmp_path)]) == 2
        assert "code inside the saved model" in capsys.readouterr().err
    assert not was_imported()


def test_nor_an_analyser_that_is_asked_for_later(folder):
    sys.path.insert(0, str(folder))
    name_module(folder, "its_code", "analyser")
    with pytest.raises(spellbench.InputError, match="code inside the saved model"):
        spellbench.load_model(folder).training.get_analyser()
    assert not was_imported()


def test_nor_a_script_beside_it(folder, tmp_path):
    write_files(tmp_path, {"its_script.py": "import os\nos.environ['WAS_IMPORTED'] = 'yes'"})
    sys.path.insert(0, str(tmp_path))
    name_module(folder, "its_script")
    with pytest.raises(spellbench.InputError, match="has no class"):
        spellbench.load_model(folder)
    assert not was_imported()


def test_the_user_may_name_the_folder_as_their_own(folder):
    name_module(folder, "its_code")
    assert spellbench.load_model(folder, config_dir=folder).correct(["The cook bakes the warm caek."]) == [
        "The cook bakes the warm cake."
    ]
    assert was_imported()
