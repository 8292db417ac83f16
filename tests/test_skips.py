"""--no-skips, on a small suite of its own."""

import os
import re
import subprocess
import sys

import pytest
from skips import EXCUSED

from helpers import ROOT, write_files

SUITE = {
    "conftest.py": """
        import skips
        skips.EXCUSED[:] = [("test_a.py::test_excused", "a good reason", True), ("test_a.py::test_marked", "", False)]
        """,
    "test_a.py": """
        import pytest

        @pytest.fixture(scope="module")
        def weights(): pytest.skip("no weights")

        def test_passes(): pass
        def test_first_with_fixture(weights): pass
        def test_second_with_fixture(weights): pass
        def test_in_its_body(): pytest.importorskip("no_such_package")

        @pytest.mark.skipif(True, reason="no server")
        def test_marked(): pass

        @pytest.mark.parametrize("case", [1])
        def test_excused(case): pytest.skip("no program")

        @pytest.mark.xfail
        def test_known_to_fail(): assert False
        """,
    "test_b.py": """
        import pytest
        pytest.skip("no data", allow_module_level=True)
        """,
}


@pytest.fixture
def run(tmp_path):
    write_files(tmp_path, SUITE)

    def call(*arguments):
        command = [sys.executable, "-m", "pytest", "-ra", "-p", "skips", "-p", "xdist.plugin", *arguments]
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
        environment |= {"PYTHONPATH": str(ROOT / "tests"), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        return done.returncode, done.stdout

    return call


def test_without_the_option_a_skip_stays_a_skip(run):
    status, said = run()
    assert (status, "1 passed, 6 skipped, 1 xfailed" in said) == (0, True)


@pytest.mark.parametrize("how", ["--continue-on-collection-errors", "--numprocesses=1"])
def test_every_kind_of_skip_fails_unless_it_is_excused(run, how):
    status, said = run("--no-skips", how)
    names = ["first_with_fixture", "second_with_fixture", "in_its_body", "marked"]
    assert set(re.findall(r"^(?:FAILED|ERROR) (\S+)", said, re.M)) == {
        "test_b.py",
        *(f"test_a.py::test_{name}" for name in names),
    }
    assert status == 1
    assert all(reason in said for reason in ("no weights", "no server", "no data", "no program (a good reason)"))


def test_a_skip_at_collection_alone_fails_the_run_under_xdist(run):
    assert run("--no-skips", "--numprocesses=1", "-k", "passes")[0] == 1


def test_every_excused_test_exists():
    for test, _, _ in EXCUSED:
        file, name = test.split("::")
        assert f"def {name}(" in (ROOT / file).read_text(encoding="utf-8")


def test_the_listed_skips_are_what_a_second_run_takes(run):
    run("--list-skips=skipped", "--numprocesses=1")
    summary = run("@skipped")[1].splitlines()[-1]
    assert ("6 skipped" in summary, "passed" in summary) == (True, False)
