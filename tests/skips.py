"""With --no-skips, which `.ci/run` gives, a skipped test fails unless it is listed here."""

import shutil
from pathlib import Path

import pytest

# The test, why it may be skipped, and whether that is so on this machine.
EXCUSED = [
    (
        "tests/baselines/test_llm.py::test_a_real_llama_cpp_server",
        "llama.cpp comes from conda-forge, and this machine has no micromamba",
        not shutil.which("micromamba"),
    )
]


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a skipped test, unless tests/skips.py excuses it")
    parser.addoption("--list-skips", metavar="FILE", help="write the skipped tests there, for `pytest @FILE`")


def pytest_terminal_summary(terminalreporter, config):
    if path := config.getoption("list_skips"):
        tests = {report.nodeid.partition("[")[0] for report in terminalreporter.stats.get("skipped", [])}
        Path(path).write_text("".join(f"{test}\n" for test in sorted(tests)), encoding="utf-8")


# Both hooks run where the report is made, which under xdist is in a worker.
@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item):
    return _judged((yield), item.config)


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report(collector):
    return _judged((yield), collector.config)


def _judged(report, config):
    if not (report.skipped and config.getoption("no_skips")) or hasattr(report, "wasxfail"):
        return report
    path, line, reason = report.longrepr
    if excuses := [why for test, why, applies in EXCUSED if applies and test == report.nodeid.partition("[")[0]]:
        report.longrepr = path, line, f"{reason} ({excuses[0]})"
    else:
        report.outcome, report.longrepr = "failed", f"{reason} (--no-skips allows only the skips in tests/skips.py)"
    return report
