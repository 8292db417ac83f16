"""False alarms in 1,000 words, the share mended at one of them, and clean sentences that count more than once."""

import json

import pytest

from helpers import predictions, run_records, write_files, write_pairs
from spellbench import score
from spellbench.cli.main import main
from spellbench.evaluation.signature import Signature

# It takes a word such as "x70" for "good", with the score 70.
MODEL = """
    from spellbench import Finding, Model

    class Scored(Model):
        def __init__(self, own=None, fixed=None):
            self._own, self.threshold = own, fixed

        def fit(self, training):
            self.threshold = self._own or self.threshold

        def predict(self, sentences):
            return [
                [Finding.at(s, at, int(t.text[1:]), ["good"]) for at, t in enumerate(s.tokens) if t.text[0] == "x"]
                for s in sentences
            ]
"""
NINE_WORDS = "one two three four five six seven eight nine"


def pairs(errors, alarms, clean):
    """Every sentence has ten words. `errors` and `alarms` are the scores of right findings and of wrong ones."""
    wrong = [(f"{NINE_WORDS} x{value}.", f"{NINE_WORDS} good.") for value in errors]
    return wrong + [
        (f"{NINE_WORDS} {word}.",) * 2
        for word in [*(f"x{value}" for value in alarms), *["ten"] * (clean - len(alarms))]
    ]


@pytest.fixture
def run(tmp_path, toy):
    config = "{_target_: scored_model.Scored, name: scored, own: null, fixed: null}"
    write_files(tmp_path, {"mine/scored_model.py": MODEL, "mine/model/scored.yaml": config})

    def on(name, train, test, *overrides, status=0):
        write_pairs(tmp_path / f"{name}-set" / "train.tsv", train)
        write_pairs(tmp_path / f"{name}-set" / "test.tsv", test)
        given = [
            "model=scored",
            "dataset=file",
            f"dataset.path={tmp_path / f'{name}-set'}",
            f"--config-dir={tmp_path / 'mine'}",
        ]
        if status:
            return main(["run", *toy, *given, *overrides, f"output={tmp_path / name}", "isolate=false"])
        return run_records(tmp_path / name, *toy, *given, *overrides)[0]

    return on


# 6,000 clean words allow six false alarms, so the threshold lies between the sixth and the seventh.
TRAIN = pairs([*range(20, 40), 90], [80, 78, 76, 74, 72, 70, 60, 10], 600)
TEST = pairs([90, 66, 64, 30], [75, 67, 62, 5], 50)


def test_false_alarms_count_each_flag_and_only_the_words_of_clean_sentences():
    sources = ["It is , I think , 2 fine days .", "A peace of it"]
    found = score(sources, [sources[0], "A piece of it"], ["It as , I thank , 2 fine days .", "I piece of it"])
    assert found["false_alarms_per_1000_words"] == pytest.approx(1000 * 2 / 7)
    assert found["at_one_false_alarm"] is None


def test_with_no_clean_sentence_there_is_no_rate_of_false_alarms(run, tmp_path, capsys):
    record = run("run", TRAIN, TEST[:4])
    assert record["false_alarm_rate"] is record["false_alarms_per_1000_words"] is None
    assert not {"false_alarm_rate", "false_alarms_per_1000_words"} & record["intervals"].keys()
    assert score(["a b"], ["a c"], ["a c"])["false_alarm_rate"] is None
    capsys.readouterr()
    assert main(["leaderboard", "--dataset=en-zesch", "--model=trigram", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["rankings"][0]["rows"][0]["false_alarm_rate"] is None


@pytest.mark.parametrize("threshold", ["model.own=null", "model.own=95"])
def test_the_share_mended_at_one_false_alarm_takes_its_threshold_from_the_tuning_pairs(
    run, tmp_path, capsys, threshold
):
    record = run("run", TRAIN, TEST, threshold)
    expected = {"mended": 2 / 4, "false_alarms_per_1000_words": 1000 * 2 / 500}
    assert record["at_one_false_alarm"] == expected
    assert record["threshold"] == (95 if "95" in threshold else 15)
    low, high = record["intervals"]["at_one_false_alarm.false_alarms_per_1000_words"]
    assert low < 4 < high
    capsys.readouterr()
    assert main(["leaderboard", "add", str(tmp_path / "run"), f"--board={tmp_path / 'board'}", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["rankings"][0]["rows"][0]["at_one_false_alarm"] == expected
    assert main(["leaderboard", "--summary", f"--board={tmp_path / 'board'}"]) == 0
    assert "50.0" in capsys.readouterr().out.partition("mended at one false alarm")[2]


def test_it_is_not_measured_with_little_clean_text_or_a_fixed_threshold(run):
    assert run("short", TRAIN[:400], TEST)["at_one_false_alarm"] is None
    assert run("fixed", TRAIN, TEST, "model.fixed=50")["at_one_false_alarm"] is None


@pytest.mark.parametrize("threshold", ["model.own=null", "model.own=1"])
def test_a_stated_rate_gives_the_figures_of_a_set_that_has_that_rate(run, tmp_path, threshold):
    # Ten times the clean sentences make 20 errors in 19,200 words, and 8 in 7,680.
    train, test = pairs([90, 50, 40, 30], [], 0) * 5, pairs([95, 92, 45, 35], [], 0) * 2
    clean = pairs([], [60, 55], 38) * 5, pairs([], [93, 55, 10], 76)
    dense = run("dense", train + clean[0], test + clean[1], "split.errors_per_1000_words=1.0416666666666667", threshold)
    thin = run("thin", train + clean[0] * 10, test + clean[1] * 10)
    assert dense["threshold"] == thin["threshold"] == 75
    for name in ("correction", "sentence_accuracy", "false_alarms_per_1000_words"):
        assert dense[name] == pytest.approx(thin[name])
    assert dense["correction"]["precision"] == pytest.approx(4 / 14)
    assert dense["by"]["frequency"]["0"]["correction"] == pytest.approx(thin["by"]["frequency"]["0"]["correction"])
    assert (dense["sentences"], Signature.parse(dense["signature"]).set[:7]) == (84, "at-1.04")
    assert main(["leaderboard", "add", str(tmp_path / "dense"), f"--board={tmp_path / 'board'}"]) == 0


def test_a_weighted_sample_of_the_clean_sentences_estimates_the_full_run(run, tmp_path):
    test = pairs([90] * 100, [95] * 400, 2000)
    full = run("full", TRAIN, test)
    samples = [run(f"sample{seed}", TRAIN, test, "split.max_clean=400", f"seed={seed}") for seed in range(5)]
    assert full["correction"]["precision"] == 0.2
    assert sum(row["correction"]["precision"] for row in samples) / 5 == pytest.approx(0.2, abs=0.02)
    low, high = samples[0]["intervals"]["false_alarms_per_1000_words"]
    assert low < full["false_alarms_per_1000_words"] == 20 < high
    rows = predictions(tmp_path / "sample0", samples[0])
    assert sorted((row.get("weight", 1), row["format"]) for row in rows) == [(1, 1)] * 100 + [(5, 3)] * 400
    assert samples[0]["signature"].startswith("set:part-")


def test_a_rate_that_the_set_cannot_have_is_refused(run, capsys):
    assert run("dense", TRAIN, TEST, "split.errors_per_1000_words=500", status=1)
    assert "must be under 100.0" in capsys.readouterr().err
    assert run("no-clean", TRAIN, TEST[:4], "split.errors_per_1000_words=1", status=1)
    assert "needs errors and clean sentences" in capsys.readouterr().err
