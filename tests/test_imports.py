"""What imports what."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

import spellbench
from helpers import ROOT


def test_imports_run_one_way():
    layers = ["exceptions", "validation", "extras", "progress"]
    layers += re.findall(
        r"^\| `spellbench/(\w+)", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"), re.M
    )
    for file in (ROOT / "spellbench").rglob("[!_]*.py"):
        parts = file.relative_to(ROOT / "spellbench").with_suffix("").parts
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.ImportFrom):
                assert not (node.module or "").startswith("spellbench"), file
                if node.level == len(parts):
                    assert layers.index(node.module.partition(".")[0]) < layers.index(parts[0]), (file, node.module)


def test_the_systems_import_each_other_in_no_circle():
    uses = {}
    for file in (ROOT / "baselines").rglob("*.py"):
        parts = file.relative_to(ROOT / "baselines").with_suffix("").parts
        nodes = [node for node in ast.walk(ast.parse(file.read_bytes())) if isinstance(node, ast.ImportFrom)]
        uses.setdefault(parts[0], set()).update(
            node.module.partition(".")[0] for node in nodes if node.level == len(parts)
        )
    order = list(TopologicalSorter(uses).static_order())
    assert order.index("shared") < order.index("cascade")


def test_the_manual_lists_the_public_names():
    listed = re.findall(r"^\| `(\w+)", (ROOT / "docs" / "api.md").read_text(encoding="utf-8").split("## ")[1], re.M)
    assert sorted(getattr(spellbench, name).__name__ for name in listed) == sorted(spellbench.__all__)


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        ("--help", "numpy hydra regex"),
        ("score --source a --target a --prediction a", "torch hydra"),
        ("leaderboard --dataset en-jfleg", "torch"),
    ],
)
def test_light_commands_import_nothing_heavy(tmp_path, arguments, unwanted):
    (tmp_path / "a").write_text("a line")
    command = [sys.executable, "-X", "importtime", "-m", "spellbench", *arguments.split()]
    imported = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr.split()
    assert "argparse" in imported
    assert not set(unwanted.split()) & set(imported)
