"""The line that names a run's winner, and the names of live rows and notes."""

import re
from collections import OrderedDict

import pytest

from helpers import run_records, write_files, write_pairs

# It mends the first few of twenty errors. How many depends on its settings, the seed and the size of the corpus.
MENDING = """
    from spellbench import Finding, Model

    class Mending(Model):
        threshold = 0

        def __init__(self, family, mends):
            self.family, self.mends = family, mends

        def fit(self, training):
            self.count = self.mends.get(f"seed{training.seed}", self.mends.get(f"size{len(training.corpus)}"))
            self.count = self.mends["otherwise"] if self.count is None else self.count
            training.notes += ["is a toy", f"mends {self.count}"]

        def predict(self, sentences):
            mended = [int(sentence.tokens[1].text) < self.count for sentence in sentences]
            return [[Finding.at(s, 4, 1.0, ["cake"])] * is_mended for s, is_mended in zip(sentences, mended)]
    """


@pytest.fixture
def run(tmp_path, toy_file, capsys):
    """Takes each model's family and settings by its name, and returns what the command printed."""
    pairs = [(f"The {number} bakes a lake.", f"The {number} bakes a cake.") for number in range(20)]
    write_pairs(tmp_path / "set" / "test.tsv", pairs)

    def call(*overrides, status=0, **models):
        files = {
            f"model/{name}.yaml": f"_target_: mending.Mending\nname: {name}\nfamily: {family}\nmends: {{{mends}}}\n"
            for name, (family, mends) in models.items()
        }
        folder = write_files(tmp_path / "mine", files | {"mending.py": MENDING})
        given = [f"--config-dir={folder}", f"corpus.path={toy_file}", f"dataset.path={tmp_path / 'set'}"]
        run_records(tmp_path / "out", *given, f"model={','.join(models)}", *overrides, status=status)
        return capsys.readouterr()

    return call


def verdicts(printed):
    return re.findall(r"^(?:Winner|No winner): .*", printed.out, re.M)


def test_a_family_counts_by_its_best_row(run):
    assert verdicts(run(a=("A", "otherwise: 17"), b=("A", "otherwise: 20"), c=("B", "otherwise: 5"))) == [
        "Winner: A (b, 100.0) over B (c, 40.0) in correction F1; the difference is significant, p < 0.001."
    ]


def test_a_lead_that_is_not_significant_is_a_tie(run):
    [line] = verdicts(run(a=("A", "otherwise: 20"), b=("B", "otherwise: 17"), c=("C", "otherwise: 5")))
    # The first two differ in three sentences, and two of the eight ways to swap those give as large a gap.
    tie = re.fullmatch(r"No winner: A \(a, 100.0\) ties with B \(b, 91.9\) in correction F1; p = (.*)\.", line)
    assert float(tie[1]) == pytest.approx(2 / 8, abs=0.03)


def test_one_family_has_no_rival(run):
    assert verdicts(run(a=("A", "otherwise: 20"), b=("A", "otherwise: 5"))) == []


def test_a_model_without_a_family_can_win(run):
    [line] = verdicts(run(a=("A", "otherwise: 5"), mine=("null", "otherwise: 20"), other=("null", "otherwise: 1")))
    assert line.startswith("Winner: mine (100.0) over A (a, 40.0) in correction F1;")


def test_only_equal_swept_values_meet(run, tmp_path):
    printed = run("split.max_train=10,30", a=("A", "size10: 5, otherwise: 20"), b=("B", "size10: 15, otherwise: 10"))
    assert [line.partition(";")[0] for line in verdicts(printed)] == [
        "Winner: B (b, 85.7) over A (a, 40.0) in correction F1 with split.max_train=10",
        "Winner: A (a, 100.0) over B (b, 66.7) in correction F1 with split.max_train=30",
    ]
    assert "Unequal" not in printed.out
    assert "Note on b split.max_train=10: mends 15." in printed.out
    report = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert re.findall(r'<td class="best"[^>]*>([^<]*)', report) == ["100.0", "85.7"]


def test_the_seeds_are_pooled_and_live_rows_and_notes_name_theirs(run):
    printed = run("seed=1,2", a=("A", "seed1: 20, otherwise: 5"), b=("B", "otherwise: 0"))
    [line] = verdicts(printed)
    assert line.startswith("Winner: A (a, 70.0) over B (b, 0.0) in correction F1, as a mean of 2 seeds;")
    assert sorted(re.findall(r"^(\w seed=\d) +set ", printed.err, re.M)) == [
        f"{m} seed={s}" for m in "ab" for s in "12"
    ]
    notes = {"Note on a: is a toy.", "Note on a seed=1: mends 20.", "Note on a seed=2: mends 5.", "Note on b: mends 0."}
    assert notes <= set(printed.out.splitlines())


def test_a_note_names_only_the_values_that_it_depends_on(run):
    printed = run("seed=1,2", "split.max_train=10,30", a=("A", "size10: 5, otherwise: 20"))
    assert "Note on a split.max_train=10: mends 5." in printed.out.splitlines()


def test_a_seed_with_which_one_model_failed_is_left_out_for_both(run):
    printed = run("seed=1,2", a=("A", "seed1: 20"), b=("B", "seed1: 5, otherwise: 20"), status=1)
    assert verdicts(printed)[0].startswith("Winner: A (a, 100.0) over B (b, 40.0) in correction F1;")
    assert "spellbench: a seed=2: KeyError" in printed.err


def test_a_repeated_run_scores_no_sentence_again_unless_its_predictions_changed(run, monkeypatch):
    models = {"a": ("A", "otherwise: 20"), "b": ("B", "otherwise: 5")}
    first = verdicts(run(**models))
    with monkeypatch.context() as patch:
        patch.setattr("spellbench.results.rescoring._counts_of", None)
        patch.setattr("spellbench.storage.cache._memory", OrderedDict())
        assert verdicts(run("overwrite=true", **models)) == first
    [changed] = verdicts(run("overwrite=true", **models | {"b": ("B", "otherwise: 19")}))
    assert (first[0].startswith("Winner"), changed.startswith("No winner")) == (True, True)
