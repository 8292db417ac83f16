"""`split.max_tuning` and `split.max_test` on every kind of set."""

import pytest

from helpers import config, run_records, toy_pairs, write_pairs
from spellbench.evaluation.signature import Signature
from spellbench.exceptions import InputError
from spellbench.pipeline.inputs import check_settings, load_inputs


def sizes(*overrides):
    errors = load_inputs(config(*overrides)).errors
    return len(errors.tuning), len(errors.test)


def test_a_set_of_files_is_whole_until_a_limit_is_given_and_the_signature_shows_the_cut(tmp_path, toy):
    write_pairs(tmp_path / "set" / "train.tsv", toy_pairs(["realword"], seed=3, count=1600))
    write_pairs(tmp_path / "set" / "test.tsv", toy_pairs(["realword"], seed=4, count=120))
    given = [*toy, "dataset=file", f"dataset.path={tmp_path / 'set'}"]
    assert sizes(*given) == (1600, 120)
    assert sizes(*given, "split.max_tuning=1500", "split.max_test=70") == (1500, 70)
    records = run_records(tmp_path / "out", *given, "model=identity", "split.max_test=auto,120,70")
    whole, within, part = (Signature.parse(record["signature"]) for record in records)
    assert whole == within
    assert part.differences(whole) == ["set", "test"]
    assert (part.set[:5], records[2]["sentences"]) == ("part-", 70)
    assert "70 of its 120 test pairs are used (split.max_test)" in records[2]["data_notes"]


def test_a_pinned_set_is_checked_whole_and_then_cut():
    whole = load_inputs(config("dataset=spellbench-v1-nonword"))
    part = load_inputs(config("dataset=spellbench-v1-nonword", "split.max_tuning=60", "split.max_test=80"))
    assert (len(part.errors.tuning), len(part.errors.test)) == (60, 80)
    assert set(part.errors.test) < set(whole.errors.test)
    assert part.train.fingerprint == whole.train.fingerprint
    assert sizes("dataset=spellbench-v1-nonword", "split.max_test=9000")[1] == len(whole.errors.test)


def test_a_limit_is_a_number_auto_or_null():
    with pytest.raises(InputError, match=r"split\.max_test"):
        check_settings(config("split.max_test=all"))


def test_the_default_semantic_set_has_enough_errors_to_rank_and_to_tune():
    errors = load_inputs(config("dataset=default-semantic")).errors
    tuning, test = (sum(len(pair.edits) for pair in pairs) for pairs in (errors.tuning, errors.test))
    assert test >= 400
    assert tuning >= 100
