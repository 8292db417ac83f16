import re

import pytest

from helpers import run_records, write_files, write_pairs
from spellbench.reporting.verdict import verdicts


def test_the_best_rows_of_the_two_best_families_are_tested_against_each_other(tmp_path, toy):
    pairs = [(f"The {number} bakes a lake.", f"The {number} bakes a cake.") for number in range(20)]
    write_pairs(tmp_path / "set" / "test.tsv", pairs)
    mended = (20, 17, 5)
    for count in mended:
        write_files(tmp_path, {f"{count}.txt": "\n".join(pair[at < count] for at, pair in enumerate(pairs))})
    files = ",".join(str(tmp_path / f"{count}.txt") for count in mended)
    given = ["dataset=file", f"dataset.path={tmp_path / 'set'}", "model=predictions", f"model.path={files}"]
    records = run_records(tmp_path / "out", *toy, *given)

    def line(*families, rows=records):
        named = [row | {"family": family, "overrides": {}} for row, family in zip(rows, families, strict=True)]
        return "".join(verdicts(tmp_path / "out", named))

    assert line("A", "A", "B") == (
        "Winner: A (predictions, 100.0) over B (predictions, 40.0) in correction F1; "
        "the difference is significant, p < 0.001."
    )
    # The first two differ in three sentences, and two of the eight ways to swap those give as large a gap.
    close = re.fullmatch(r"Winner: A \(.*\) over B \(predictions, 91.9\) .* not significant, p = (.*)\.", line(*"ABC"))
    assert float(close[1]) == pytest.approx(2 / 8, abs=0.03)
    assert line("A", "B", rows=[records[1]] * 2).startswith("No winner: ")
    assert line("A", "A", "A") == ""
