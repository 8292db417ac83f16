"""What imports what."""

import ast
import inspect
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

import spellbench
from helpers import ROOT


def test_imports_run_one_way():
    layers = ["exceptions", "validation", "settings", "extras", "progress"]
    layers += re.findall(r"`spellbench/(\w+)", (ROOT / "docs" / "architecture.md").read_text("utf-8").split("## ")[2])
    layers.insert(layers.index("evaluation") + 1, "migrations")
    for file in (ROOT / "spellbench").rglob("[!_]*.py"):
        parts = file.relative_to(ROOT / "spellbench").with_suffix("").parts
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.ImportFrom):
                assert not (node.module or "").startswith("spellbench"), file
                if node.level == len(parts):
                    assert layers.index(node.module.partition(".")[0]) < layers.index(parts[0]), (file, node.module)


def relative_imports(folder):
    """For each module or package directly in the folder, the others there that it imports, lazily or not."""
    uses = {}
    for file in folder.rglob("*.py"):
        parts = file.relative_to(folder).with_suffix("").parts
        used = uses.setdefault(parts[0], set())
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                used.update([node.module.partition(".")[0]] if node.module else (name.name for name in node.names))
        used.discard(parts[0])
    return uses


def test_no_system_imports_another_system():
    uses = relative_imports(ROOT / "baselines")
    uses["mlm_everyday"].remove("mlm")
    assert set().union(*uses.values()) == {"shared", "neural", "scorers"}
    assert (uses["shared"], uses["neural"], uses["scorers"]) == (set(), {"shared"}, {"shared", "neural"})


def test_the_neural_code_has_no_circle():
    folder = ROOT / "baselines" / "neural"
    for package in [folder, *(path.parent for path in folder.glob("*/__init__.py"))]:
        TopologicalSorter(relative_imports(package)).prepare()  # which raises on a circle


def test_the_public_interface_has_docstrings_that_name_its_arguments():
    documented = [getattr(spellbench, name) for name in spellbench.__all__]
    documented += [spellbench.Finding.at, spellbench.Checker.check, spellbench.Checker.fix, spellbench.Model.fit]
    documented += [spellbench.Model.predict, spellbench.Training.uses_weights, spellbench.ErrorKind.wrong_text]
    for item in documented:
        takes_arguments = inspect.isfunction(item) or inspect.ismethod(item) or item.__name__ in ("Checker", "Finding")
        arguments = set(inspect.signature(item).parameters) - {"self"} if takes_arguments else set()
        assert item.__doc__, item
        assert [name for name in arguments if f"{name}:" not in item.__doc__] == [], item


def test_the_manual_lists_the_public_names():
    listed = re.findall(r"^\| `(\w+)", (ROOT / "docs" / "api.md").read_text(encoding="utf-8").split("## ")[1], re.M)
    assert sorted(getattr(spellbench, name).__name__ for name in listed) == sorted(spellbench.__all__)


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        ("--help", "numpy hydra regex"),
        ("score --source a --target a --prediction a", "torch hydra"),
        ("leaderboard --dataset en-jfleg", "torch"),
        ("data list", "torch sklearn"),
    ],
)
def test_light_commands_import_nothing_heavy(tmp_path, arguments, unwanted):
    (tmp_path / "a").write_text("a line")
    command = [sys.executable, "-X", "importtime", "-m", "spellbench", *arguments.split()]
    imported = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr.split()
    assert "argparse" in imported
    assert not set(unwanted.split()) & set(imported)
