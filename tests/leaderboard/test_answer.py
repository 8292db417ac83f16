"""The answer that opens the README and the site, and the README's figures."""

import json
import re
import shutil
from xml.etree import ElementTree

import pytest

from helpers import ROOT
from spellbench.cli.main import main
from spellbench.evaluation.counts import Counts, figures_of
from spellbench.evaluation.signature import Signature
from spellbench.leaderboard.answer import FAMILIES, MAIN_SETS
from spellbench.leaderboard.entries import read_entries
from spellbench.leaderboard.sets import facts_of

SHIPPED = ROOT / "outputs" / "leaderboard"
README, PICTURE = (ROOT / "README.md").read_text(encoding="utf-8"), "docs/plots/quality-speed.svg"
RENDERED = re.compile(r"(?<=\.svg -->\n).*(?=<!-- /leaderboard)", re.S)
SAMPLE = json.loads(min((ROOT / "tests" / "formats" / "board-4").glob("*/*.json")).read_text())
NGRAMS, COOCCURRENCE, MLM = "trigram-wide", "cooccurrence-channel", "mlm-xlm-r"


@pytest.fixture
def record(tmp_path):
    """Of 100 sentences with an error, it mends those of `right` and spoils the rest, so its F1 is their number."""

    def write(model, right, dataset="de-zesch", speed=100, clean=0, lexicon=None, folder="", command="", **parts):
        rows = [Counts(1, gold_edits=1, proposed_edits=1, correct_edits=int(at in right)) for at in range(100)]
        rows += [Counts(1, clean_sentences=1, clean_words=20, false_flags=int(at < 3)) for at in range(clean)]
        signature = Signature("set", dataset.encode().hex(), "train", "no", "de", "exact", "3", "none")._replace(
            **parts
        )
        fields = SAMPLE | figures_of(rows, True) | {"columns": Counts._fields, "patterns": rows}
        fields |= {"pattern_of_sentence": " ".join(map(str, range(len(rows)))), "signature": str(signature)}
        fields |= {"model": model, "dataset": dataset, "sentences_per_second": speed}
        fields |= {"settings": {"model": {"_id_": "mine.Model"}, "lexicon": lexicon or {"wordfreq": False}}}
        path = tmp_path / "board" / folder / dataset / f"{len(list(tmp_path.rglob('*.json')))}.json"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(fields | {"command": f"spellbench run model={model} {command}"}))

    return write


@pytest.fixture
def answer(tmp_path):
    def render(picture="a/b.svg", status=0):
        (tmp_path / "page.md").write_text(f"<!-- leaderboard -->\n<!-- answer: {picture} -->\n<!-- /leaderboard -->\n")
        assert main(["leaderboard", f"--board={tmp_path / 'board'}", f"--into={tmp_path / 'page.md'}"]) == status
        return (tmp_path / "page.md").read_text(encoding="utf-8")

    return render


def rows_of(text):
    return [line.strip("| ").split(" | ") for line in text.splitlines() if line.startswith("| ")][1:]


def labels_of(picture):
    return {label.text: label for label in ElementTree.parse(picture).iterfind(".//{*}text")}


def test_the_readme_and_its_picture_are_what_the_records_give(tmp_path):
    emptied, blocks = RENDERED.subn("", README)
    assert blocks == 1
    (tmp_path / "README.md").write_text(emptied, encoding="utf-8")
    assert main(["leaderboard", f"--board={SHIPPED}", f"--into={tmp_path / 'README.md'}"]) == 0
    advice = "run: spellbench leaderboard --into README.md"
    assert (tmp_path / "README.md").read_text(encoding="utf-8") == README, advice
    # The picture's bytes depend on the version of matplotlib, but its figures do not.
    assert list(labels_of(tmp_path / PICTURE)) == list(labels_of(ROOT / PICTURE)), advice
    assert len(rows_of(RENDERED.search(README)[0])) == len(MAIN_SETS)


def test_the_readme_is_short_and_has_no_figure_outside_the_answer():
    assert len(README.split()) <= 800
    numbers = r"\d|\b(?:two|three|four|five|six|seven|eight|nine|ten|twice|half|hundred|thousand|million)\b"
    assert re.findall(numbers, RENDERED.sub("", README), re.I) == []


def test_every_current_set_says_whose_errors_it_has():
    for entry in (entry for entry in read_entries([SHIPPED]) if not entry.is_archived):
        facts, origin = facts_of(entry), "people's" if entry.signature.generator == "none" else "generated"
        assert re.fullmatch(rf"{origin} \S+ .+", facts.kind), f"{facts.name} needs a line in leaderboard/sets.yaml"
        assert facts.description
        assert facts.language != entry.signature.language


@pytest.mark.parametrize(
    ("right", "verdict", "headline"),
    [
        ([range(50), range(30), range(80)], "masked LM by 30.0, then n-grams by 20.0", "the masked LM wins on 1 set."),
        ([range(50), range(52), range(80)], "masked LM by 28.0, then a tie", "the masked LM wins on 1 set."),
        ([range(90), range(60), range(30)], "n-grams by 30.0, then co-occurrence by 30.0", "n-grams win on 1 set."),
        ([range(30), range(78), range(80)], "masked LM and co-occurrence tie", "below, 1 set is a tie."),
        ([range(50), range(50), range(50)], "n-grams, co-occurrence and masked LM tie", "below, 1 set is a tie."),
        # The best beats the second on every sentence where they differ, but not the third, which errs elsewhere.
        ([range(51, 100), range(50), range(58)], "masked LM and n-grams tie", "below, 1 set is a tie."),
    ],
)
def test_only_a_significant_lead_over_both_others_is_a_win(record, answer, right, verdict, headline):
    for model, sentences in zip((NGRAMS, COOCCURRENCE, MLM), right, strict=True):
        record(model, sentences)
    text = answer()
    assert rows_of(text)[0][1] == verdict
    assert f"{headline}**" in text


def test_a_row_has_the_kind_the_speed_and_the_false_alarms_and_the_picture_has_its_points(record, answer, tmp_path):
    for model, right, speed in ((NGRAMS, 40, 1000), (COOCCURRENCE, 60, 100), (MLM, 80, 10)):
        record(model, range(right), "de-semantic", speed, clean=100)
    text = answer()
    [[name, _, *cells]] = rows_of(text)
    assert name == "German, generated semantic errors (de-semantic)"
    assert cells == ["40.0 (1000/s, 1.50)", "60.0 (100/s, 1.50)", "80.0 (10/s, 1.50)"]  # 3 in 2,000 words
    assert "on generated semantic errors, co-occurrence wins on 1 set." in text
    assert "1000 for n-grams, 100 for co-occurrence and 10 for the masked LM" in text
    labels = labels_of(tmp_path / "a" / "b.svg")
    for f1, tick in (("40.0", "1,000"), ("80.0", "10")):
        assert labels[f1].get("x") == labels[tick].get("x")
    assert float(labels["80.0"].get("y")) < float(labels["60.0"].get("y")) < float(labels["40.0"].get("y"))


def test_a_family_without_a_current_record_on_the_same_pairs_is_not_run(record, answer):
    record(NGRAMS, range(50))
    record(COOCCURRENCE, range(90), folder="archive")
    record(COOCCURRENCE, range(90), test="other")
    record(MLM, range(80), speed=None, train="none", pretrained="yes")
    record(NGRAMS, range(50), "de-semantic")
    text = answer()
    assert [row[1:] for row in rows_of(text)] == [
        ["of the two run, masked LM by 30.0", "50.0 (100/s, -)", "not run", "80.0 (-/s, -)"],
        ["no comparison", "50.0 (100/s, -)", "not run", "not run"],
    ]
    assert "**No set below has a record of all three families.**\n" in text
    record(COOCCURRENCE, range(50))
    assert "**Of the sets below on which all three have run, the masked LM wins on 1 set.**" in answer()


def test_a_family_is_played_on_equal_terms_if_it_can_be_and_never_by_its_best_score(record, answer):
    record(NGRAMS, range(60), command="split.max_train=5", train="less")
    record(NGRAMS, range(50))
    record("mlm-modernbert", range(99))
    record(MLM, range(90), lexicon={"wordfreq": True})
    text = answer()
    assert rows_of(text)[0][2::2] == ["50.0 (100/s, -)", "90.0† (100/s, -)"]
    assert "of its row in lexicon." in text
    record(MLM, range(70), command="lexicon=corpus")
    assert rows_of(answer())[0][4] == "70.0 (100/s, -)"
    assert "†" not in answer()


def test_a_board_of_ones_own_sets_has_an_answer_that_claims_no_origin(record, answer):
    record(NGRAMS, range(50), "<b>|mine", language="xx")
    assert rows_of(answer())[0][0] == r"xx, errors from a file (\<b\>\|mine)"


@pytest.mark.parametrize("picture", ["../out.svg", "/out.svg", "page.md", "", "page.md/b.svg"])
def test_the_picture_is_an_svg_below_the_page(record, answer, picture, capsys):
    record(NGRAMS, range(50))
    assert rows_of(answer(picture, status=2)) == []
    assert "picture" in capsys.readouterr().err


def test_the_answer_needs_one_of_its_systems(answer, tmp_path, capsys):
    shutil.copytree(ROOT / "tests" / "formats" / "board-4", tmp_path / "board")
    answer(status=2)
    assert FAMILIES["n-grams"][0] in capsys.readouterr().err
