"""Values that Hydra's own grammar gets wrong or refuses."""

import pytest

from helpers import write_files
from spellbench import InputError, run
from spellbench.config.composing import composed_once
from spellbench.config.overrides import choices_of, parse_overrides


def values(text):
    [override] = parse_overrides([f"x={text}"])
    return [parsed.value() for parsed in parse_overrides(choices_of(override))]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sort(range(0.05,0,-0.02))", [0.01, 0.03, 0.05]),
        ("sort(range(10,0,-3))", [1, 4, 7, 10]),
        ("sort(sweep=range(0,10,4),reverse=true)", [8, 4, 0]),
        ("range(0,0.9,0.3)", [0.0, 0.3, 0.6]),
        ("range(0.1,0.45,0.1)", [0.1, 0.2, 0.3, 0.4]),
        ("int(range(0,10,2.5))", [0, 2, 5, 7]),
        ("int(range(0,2,0.5))", [0, 1]),
        ("float(range(2))", [0.0, 1.0]),
        ("str(range(2))", ["0", "1"]),
        ("sort(shuffle(3,1,2))", [1, 2, 3]),
        ("choice('é','1',b)", ["é", "1", "b"]),
        ("да,нет", ["да", "нет"]),
        ("[да, 'a b', 2]", [["да", "a b", 2]]),
        ("{a: é}", [{"a": "é"}]),
        ("да (или нет)", ["да (или нет)"]),
    ],
)
def test_a_sweep_has_the_values_that_it_names(text, expected):
    assert repr(values(text)) == repr(expected)


def test_a_shuffle_has_one_order():
    first = values("shuffle(range(9))")
    assert values("shuffle(range(9))") == first != sorted(first) == list(range(9))


@pytest.mark.parametrize("line", ["x=range(1,9,2)", "x=tag(log,interval(1,9))"])
def test_what_hydra_reads_rightly_reaches_its_sweeper_as_typed(line):
    assert parse_overrides([line])[0].input_line == line


@pytest.mark.parametrize(
    ("text", "cause"),
    [("range(1,5,0)", "step"), ("range(1e9)", "more than"), ("sort(1,a)", "sort"), ("range(0)", "empty")],
)
def test_a_function_that_fails_is_refused_and_not_taken_for_text(text, cause):
    with pytest.raises(InputError, match=cause):
        values(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("{I: ı, İ: i}", {"I": "ı", "İ": "i"}), ("{İ:'i',I:ı}", {"I": "ı", "İ": "i"}), ("{I: ı}", {"I": "ı"})],
)
def test_a_mapping_may_have_any_letters(text, expected):
    config = composed_once("config", ["language=generic", f"language.case={text}"], None)
    assert config["language"]["case"] == expected


def test_the_cells_run_the_values_of_an_experiments_range(toy, tmp_path):
    axes = "{model: identity, errors.per_word: 'sort(range(0.05,0.02,-0.02))'}"
    write_files(tmp_path, {"experiment/mine.yaml": f"# @package _global_\nhydra: {{sweeper: {{params: {axes}}}}}"})
    done = run(
        [*toy, "experiment=mine", "dataset=generated", "isolate=false", f"output={tmp_path / 'out'}"], str(tmp_path)
    )
    assert [record["overrides"]["errors.per_word"] for record in done.records] == ["0.03", "0.05"]
