import pytest

from helpers import language, run_records, toy_pairs, write_pairs
from spellbench import Candidates, Finding, Model
from spellbench.data.pairs import Pair
from spellbench.evaluation.schemes import SCHEMES
from spellbench.pipeline.measuring import counts_and_losses

PAIR = Pair("1", "", "A peace of cake", "A piece of cake")


@pytest.mark.parametrize(
    ("findings", "proposed", "shortlisted", "stage"),
    [
        ([], ["place"], ["place"], "no candidate"),
        ([], ["place", "piece"], ["place"], "cut from the shortlist"),
        ([], ["piece"], ["piece"], "outscored"),
        ([Finding(2, 7, 0.9, ("place", "piece"))], [], [], "outscored"),
        ([Finding(2, 7, 0.2, ("piece",)), Finding(11, 15, 0.3, ("cape",))], [], [], "under the threshold"),
        ([Finding(2, 7, 0.2, ("piece",)), Finding(11, 15, 0.9, ("cape",))], [], [], "under the threshold"),
        ([Finding(2, 7, 0.2, ("piece",)), Finding(2, 10, 0.3, ("pieces",))], [], [], "outscored"),
        ([Finding(2, 7, 0.2, ("piece",))], [], [], "under the threshold"),
        ([Finding(2, 7, 0.9, ("piece",))], [], [], "mended"),
    ],
)
def test_an_error_is_counted_at_the_stage_that_lost_it(findings, proposed, shortlisted, stage):
    class Given(Model):
        threshold = 0.5

        def predict(self, sentences):
            return [findings]

        def trace_candidates(self, sentences):
            return [[Candidates(2, 7, proposed, shortlisted)]]

    _, losses = counts_and_losses(Given(), [PAIR], language(), SCHEMES["exact"])
    assert {name: count for name, count in losses["errors"].items() if count} == {stage: 1}


class Hasty(Model):
    """Is sure of a wrong change in every sentence, and doubtful of the right one, which it has in three of ten."""

    threshold = 0.5

    def predict(self, sentences):
        right = [Finding(2, 7, 0.2, ("piece",))]
        return [[Finding(11, 15, 0.9, ("cape",)), *right * (s.text[-1] in "012")] for s in sentences]


def test_what_the_curve_gains_is_under_the_threshold_even_behind_a_wrong_finding(toy, tmp_path):
    pairs = write_pairs(
        tmp_path / "set" / "test.tsv", [(f"{PAIR.source} {n}", f"{PAIR.target} {n}") for n in range(10)]
    )
    model = ["model=identity", f"model._target_={__name__}.Hasty"]
    [record] = run_records(tmp_path / "run", *toy, f"dataset.path={pairs.parent}", *model)
    assert (record["correction"]["recall"], record["curves"]["correction"][-1][2]) == (0, 0.3)
    assert record["losses"]["errors"]["under the threshold"] == 3


def test_the_report_shows_the_stages_for_any_corrector(toy, tmp_path):
    far = [("The cook bakes the warm kaek today.", "The cook bakes the warm cake today.")]
    write_pairs(tmp_path / "set" / "train.tsv", toy_pairs(["realword"], count=60))
    write_pairs(tmp_path / "set" / "test.tsv", far + toy_pairs(["realword"], seed=2, count=20))
    pool = write_pairs(tmp_path / "pool.tsv", far + toy_pairs(["nonword"], seed=3, count=10))
    overrides = [*toy, f"dataset.path={tmp_path / 'set'}", f"pool.sets=[{pool}]", "pool.generated=20"]
    models = "model=trigram,trigram-wide,memory"
    near, wide, memory = run_records(tmp_path / "run", *overrides, models, "cross_validate=true")
    assert [record["losses"]["errors"]["no candidate"] for record in (near, wide)] == [1, 0]
    assert [record["losses"]["traced"] for record in (near, wide, memory)] == [True, True, False]
    for record in (near, wide, memory):
        assert sum(record["losses"]["errors"].values()) == record["gold_edits"]
        reached = record["losses"]["errors"]["mended"] + record["losses"]["errors"]["under the threshold"]
        at_lowest = max((recall for *_, recall in record["curves"]["correction"]), default=0)
        assert reached == round(at_lowest * record["gold_edits"])
        assert sum(record["tuning_losses"]["errors"].values()) > 0
    # The pool's copy of a test sentence is left out.
    assert any(note.startswith("30 further pairs are pooled") for note in wide["data_notes"])
    assert wide["device"] == "cpu"
    assert "where the tuning errors are lost" in (tmp_path / "run" / "report.html").read_text(encoding="utf-8")
