"""Setting up .venv, with stand-ins for Python and pip."""

import os
import runpy
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

from helpers import ROOT, write_files

# It is Python 3.11 unless OLD is set, and copies itself into the environment that it makes.
PYTHON = """#!/bin/sh
echo "$*" >>calls
case "$*" in
  *check_machine.py) [ -z "$OLD" ] && [ ! -e "$0.old" ] || { echo "another Python" >&2; exit 1; } ;;
  "-m venv"*) mkdir -p .venv/bin; cp "$0" .venv/bin/python; [ -z "$NO_VENV" ] && touch .venv/pip ;;
  "-m pip --version") [ -e .venv/pip ] ;;
  *"index versions"*) echo "$VERSIONS" ;;
  *"--index-url"*) [ -z "$NO_INDEX" ] ;;
  *kenlm) [ -z "$NO_COMPILER" ] ;;
esac
"""


@pytest.fixture
def make(tmp_path):
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    shutil.copy(ROOT / "Makefile", tmp_path)
    programs = {
        "bin/python3": PYTHON,
        "bin/nvidia-smi": '#!/bin/sh\n[ -n "$GPU" ]',
        "bin/uname": "#!/bin/sh\necho Linux",
    }
    write_files(tmp_path, programs | {"pyproject.toml": "", "constraints.txt": "torch==2.13.0\n"})
    for name in programs:
        (tmp_path / name).chmod(0o755)

    def call(target, **machine):
        environment = {"PATH": f"{tmp_path / 'bin'}:{os.environ['PATH']}", **machine}
        (tmp_path / "calls").write_text("")
        done = subprocess.run(["make", target], cwd=tmp_path, env=environment, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr, (tmp_path / "calls").read_text()

    return call


@pytest.mark.parametrize(("fault", "advice"), [("OLD", "another Python"), ("NO_VENV", "install python3-venv")])
def test_a_failed_first_try_leaves_nothing_that_breaks_the_next(make, tmp_path, fault, advice):
    status, said, _ = make(".venv/installed", **{fault: "1"})
    assert (status, advice in said, (tmp_path / ".venv").exists()) == (2, True, False)
    assert make(".venv/installed")[0] == 0


@pytest.mark.parametrize("left", [{}, {".venv/pip": "", ".venv/bin/python.old": ""}])
def test_an_environment_without_pip_or_of_an_old_python_is_made_again(make, tmp_path, left):
    write_files(tmp_path, {".venv/bin/python": PYTHON, **left})
    (tmp_path / ".venv/bin/python").chmod(0o755)
    assert "-m venv" in make(".venv/created")[2]
    (tmp_path / ".venv/created").unlink()
    assert "-m venv" not in make(".venv/created")[2]


@pytest.mark.parametrize(
    ("machine", "installs", "warns"),
    [
        ({"VERSIONS": "2.13.0+cpu, 2.13.0"}, "torch==2.13.0+cpu", False),
        ({"TORCH_INDEX": "INDEX"}, "--index-url INDEX torch==2.13.0", False),
        ({"NO_INDEX": "1"}, "--editable .", True),
        ({"GPU": "1", "VERSIONS": "2.13.0+cpu"}, "--editable .", True),
    ],
)
def test_torch_is_the_cpu_build_or_its_size_is_told(make, machine, installs, warns):
    status, said, calls = make(".venv/installed", **machine)
    assert (status, installs in calls, "about 3 GB" in said) == (0, True, warns)
    assert ("+cpu" in calls) == ("+cpu" in installs)


def test_the_test_tools_install_without_a_compiler(make):
    status, said, _ = make(".venv/installed-dev", NO_COMPILER="1")
    assert (status, "its tests will be skipped" in said) == (0, True)


@pytest.mark.parametrize(
    ("version", "system", "machine", "cause"),
    [
        ((3, 10, 0), "Linux", "x86_64", "Python 3.11 to 3.14"),
        ((3, 15, 0), "Linux", "x86_64", "Python 3.11 to 3.14"),
        ((3, 12, 0), "Darwin", "x86_64", "Intel Macs"),
        ((3, 14, 9), "Darwin", "arm64", "reached setuptools"),
    ],
)
def test_pip_is_told_of_a_machine_without_wheels(monkeypatch, version, system, machine, cause):
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=cause):
        patch.chdir(ROOT)
        patch.setitem(sys.modules, "setuptools", SimpleNamespace(setup=lambda: sys.exit("reached setuptools")))
        patch.setattr("platform.system", lambda: system)
        patch.setattr("platform.machine", lambda: machine)
        patch.setattr("sys.version_info", version)
        runpy.run_path("setup.py")
