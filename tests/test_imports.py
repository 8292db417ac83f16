"""What imports what."""

import ast
import inspect
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

import spellbench
from helpers import ROOT

# Each imports only those before it. A name covers all that lies within it, unless a longer name does.
BENCHMARK = [
    *("exceptions", "validation", "settings", "extras", "progress", "text", "config", "storage"),
    *("languages", "data", "analysis", "model", "scorer", "evaluation", "migrations"),
    *("generation", "download", "saving", "results", "reporting", "pipeline", "sweep", "leaderboard"),
    *("baselines.shared", "baselines.neural", "baselines.scorers", "baselines.channel", "baselines.trigram"),
    *("baselines.cooccurrence_channel", "baselines.mlm", "baselines.mlm_local", "baselines.causal_lm", "commands"),
]
LEAVES = ["markup", "mining", "commands.mine", "checking", "commands.check", "baselines"]
LAYERS = [*BENCHMARK, *LEAVES, "cli", "__main__", "__init__"]


def layer_of(name):
    """A name that is imported from the package itself counts as its `__init__`, which is the last."""
    covering = [layer for layer in LAYERS if f"{name}.".startswith(f"spellbench.{layer}.")]
    return max(covering, key=len, default="__init__")


def imported_by(source, package):
    """The full names of ours that the source imports, at any depth and in any spelling."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names += [f"{module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith(("import_module", "__import__")):
            literals = [argument.value for argument in node.args[:1] if isinstance(argument, ast.Constant)]
            names += [resolve_name(literal, package) for literal in literals]
    return [name for name in names if name.partition(".")[0] == "spellbench"]


def imports_from_later_layers(module, source):
    place = LAYERS.index(layer_of(module))
    return [name for name in imported_by(source, module.rpartition(".")[0]) if LAYERS.index(layer_of(name)) > place]


def test_imports_run_one_way_and_the_benchmark_imports_no_leaf():
    for folder, package in {"spellbench": "spellbench", "baselines": "spellbench.baselines"}.items():
        for file in (ROOT / folder).rglob("*.py"):
            module = ".".join([package, *file.relative_to(ROOT / folder).with_suffix("").parts])
            assert layer_of(module) != "__init__" or module == "spellbench.__init__", f"{module} has no layer"
            assert imports_from_later_layers(module, file.read_bytes()) == [], module


@pytest.mark.parametrize(
    "source",
    [
        "from ..mining.history import Repository",
        "from .. import checking",
        "import spellbench.baselines.cascade.model",
        "from spellbench import Checker",
        "def lazily():\n    from spellbench.baselines import lsa",
        "import_module('..markup.syntaxes', __package__)",
    ],
)
def test_any_spelling_of_an_import_of_a_leaf_is_caught(source):
    assert len(imports_from_later_layers("spellbench.commands.train", source)) == 1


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
