"""`spellbench mine` on made-up histories."""

import json

import datasets
import pytest

from helpers import analyser, run_records
from repositories import commit, git, with_errors
from spellbench.cli.main import main
from spellbench.data import pair_sources
from spellbench.mining.slips import Slips


def mined(tmp_path, *arguments):
    assert main(["mine", *map(str, arguments), "--output", str(tmp_path / "set"), "--overwrite"]) == 0
    lines = {name: (tmp_path / "set" / f"{name}.jsonl").read_bytes().splitlines() for name in ("train", "test")}
    return [json.loads(line) | {"split": name} for name in lines for line in lines[name]]


def errors(rows):
    return sorted(
        (row["source"][e["start"] : e["end"]], e["replacement"], e["type"]) for row in rows for e in row["edits"]
    )


def refusal(tmp_path, capsys, *arguments):
    assert main(["mine", *map(str, arguments), "--output", str(tmp_path / "set")]) == 2
    [line] = capsys.readouterr().err.splitlines()
    return line


@pytest.mark.parametrize(
    ("typed", "meant", "kind"),
    [
        *[(*pair.split(), "realword") for pair in ("peace piece", "that than", "You Your", "of or", "thing think")],
        *[(*pair.split(), "apostrophe") for pair in ("it's its", "it’s its", "your you're")],
        *[(*pair.split(), "nonword") for pair in ("teh the", "recieve receive", "dont don't")],
        # Grammar, a choice of word, a fact, a variant, case, and names in code.
        *[
            (*pair.split(), None)
            for pair in ("dog dogs", "a an", "in on", "min max", "locked unlocked", "user's users")
        ],
        *[(*pair.split(), None) for pair in ("colour color", "the The", "GET SET", "getText setText", "cat elephant")],
    ],
)
def test_what_counts_as_a_slip(typed, meant, kind):
    assert Slips(analyser()).kind_of(typed, meant) == kind


def test_a_pair_keeps_its_origin_and_loses_its_markup_and_line_breaks(tmp_path):
    clone = tmp_path / "book"
    commit(
        clone,
        {"a b.md": "# Title\r\n\r\nCall `stop()` when *the* job is done, and\r\nthan [close](x.md) the file.\r\n"},
    )
    commit(clone, {"new.rst": "Every parser keeps it's own ``state`` for the whole day.\n"}, "2023-01-02")
    first = commit(clone, {"a b.md": [("and\r\nthan ", "and then\r\n")]}, "2024-02-03")
    commit(clone, {"new.rst": [("it's", "its")]}, "2024-03-04")
    old, new = sorted(mined(tmp_path, clone), key=lambda row: row["date"])
    assert old["source"] == "Call _ when the job is done, and than close the file."
    assert old["target"] == "Call _ when the job is done, and then close the file."
    assert [old[key] for key in ("kind", "commit", "file", "date")] == ["realword", first, "a b.md", "2024-02-03"]
    assert (new["kind"], new["written"]) == ("apostrophe", "2023-01-02")
    assert old["written"] == "2019-05-06"


def test_text_that_moved_keeps_the_date_on_which_it_was_written(tmp_path):
    clone, text = tmp_path / "book", "We would like a small peace of the cake that you baked.\n"
    commit(clone, {"old.txt": text}, "2015-01-01")
    git(clone, "mv", "old.txt", "new.md")
    commit(clone, {}, "2022-01-01")
    commit(clone, {"new.md": [("peace", "piece")]}, "2023-01-01")
    assert [row["written"] for row in mined(tmp_path, clone)] == ["2015-01-01"]


def test_code_renamings_rewordings_and_edits_that_were_taken_back_are_left_out(tmp_path):
    clone = tmp_path / "book"
    sentences = [
        "```\nFirst comes this line of code.\n\nThe code says that the whether is fine today.\n```",
        "Set the option `whether` before you start the server.",
        *(f"You can ask the {who} for the list of all the nodes." for who in ("server", "client", "proxy")),
        "This is a vary long story about a short walk.",
        "The train leaves form the other side of the station.",
        "We hope that you will never loose your way in the dark.",
    ]
    commit(
        clone, {"a.md": "\n\n".join(sentences), "b.rst": "Like this::\n\n    Here the whether is only a bit of code.\n"}
    )
    commit(
        clone, {"a.md": [("whether is", "weather is"), ("`whether`", "`weather`")], "b.rst": [("whether", "weather")]}
    )
    commit(clone, {"a.md": [("nodes", "notes")]})
    commit(clone, {"a.md": [("vary long story about a short", "very long story about a brief")]})
    commit(clone, {"a.md": [("leaves form", "leaves from")]})
    commit(clone, {"a.md": [("leaves from", "leaves form")]})
    commit(clone, {"a.md": [("loose", "lose")]})
    assert errors(mined(tmp_path, clone)) == [("loose", "lose", "realword")]


def test_no_sentence_with_an_error_that_was_mended_later_counts_as_clean_or_as_a_target(tmp_path):
    clone = tmp_path / "book"
    lines = [
        "It is colder that ice and we must not loose it.",
        "These three dog sleep under the old table.",
        "All is well that ends well, they say.",
    ]
    commit(clone, {"a.md": "\n\n".join(lines)})
    for change in ("that ice", "than ice"), ("loose", "lose"), ("dog ", "dogs "):
        commit(clone, {"a.md": [change]})
    assert sorted(row["source"] for row in mined(tmp_path, clone)) == [lines[2], lines[0].replace("that", "than")]


def test_a_repository_or_else_a_file_stays_on_one_side(tmp_path):
    with_errors(tmp_path / "one" / "docs", "barn", "shed", "tower", "castle")
    with_errors(tmp_path / "two" / "docs", "garage", "church", "barn")
    rows = mined(tmp_path, tmp_path / "one" / "docs", tmp_path / "two" / "docs")
    assert len({(row["repository"], row["split"]) for row in rows}) == len({row["split"] for row in rows}) == 2
    assert len({row["source"] for row in rows}) == len(rows) == 6 * 3
    rows = mined(tmp_path, tmp_path / "two" / "docs", "--clean=1")
    assert len({(row["file"], row["split"]) for row in rows}) == 3
    assert sorted(row["split"] for row in rows) == ["test"] * 4 + ["train"] * 2


def test_the_set_opens_as_a_generated_one_does_and_a_run_reports_by_date(tmp_path, toy):
    with_errors(tmp_path / "book", "barn", "shed", "tower")
    mined(tmp_path, tmp_path / "book")
    found = pair_sources.files(str(tmp_path / "set"))
    assert (len(found.tuning), len(found.test), found.generator) == (3, 6, None)
    assert len(datasets.load_dataset(str(tmp_path / "set"), cache_dir=str(tmp_path / "hub"))["test"]) == 6
    [record] = run_records(tmp_path / "run", *toy, "model=memory", "dataset=file", f"dataset.path={tmp_path / 'set'}")
    assert {period: part["gold_edits"] for period, part in record["by"]["written"].items()} == {"before 2021": 2}
    assert "by when the text was written" in (tmp_path / "run" / "results.md").read_text()


@pytest.mark.parametrize(
    ("code", "text", "typed", "meant", "kind"),
    [
        ("ru", "Мы долго сидели в тёплой комнте и пили чай.", "комнте", "комнате", "nonword"),
        ("de", "Ich glaube, das wir morgen alle zu Hause bleiben.", "das", "dass", "realword"),
        ("sr", "Јуче смо сви заједно ишли у позорише на представу.", "позорише", "позориште", "nonword"),
        ("ar", "ذهب الولد الصغير إلى المدرصة في الصباح الباكر.", "المدرصة", "المدرسة", "nonword"),
        ("ko", "우리는 어제 학교 도서곤에서 책을 함께 읽었다.", "도서곤에서", "도서관에서", "nonword"),
    ],
)
def test_other_languages(tmp_path, code, text, typed, meant, kind):
    # Korean has no dictionary, so its words are those that the documents use again.
    commit(tmp_path / "book", {"a.md": text, "b.md": text.replace(typed, meant)})
    commit(tmp_path / "book", {"a.md": [(typed, meant)]})
    assert errors(mined(tmp_path, tmp_path / "book", f"--language={code}")) == [(typed, meant, kind)]


def test_nothing_that_the_repository_names_is_run(tmp_path):
    clone, mark = tmp_path / "book", tmp_path / "ran"
    commit(clone, {".gitattributes": "*.md diff=mine filter=mine\n"})
    with_errors(clone, "barn")
    for key in (
        "diff.external",
        "diff.mine.textconv",
        "diff.mine.command",
        "core.fsmonitor",
        "core.pager",
        "filter.mine.smudge",
    ):
        git(clone, "config", key, f"touch {mark}; cat")
    assert errors(mined(tmp_path, clone)) == [("that", "than", "realword")]
    assert not mark.exists()
    git(clone, "log", "--patch", "--no-ext-diff")
    assert mark.exists()


def test_what_cannot_be_mined_gets_one_line(tmp_path, capsys):
    with_errors(clone := tmp_path / "book", "barn")
    git(clone, "config", "uploadpack.allowFilter", "true")
    git(tmp_path, "clone", "--depth=1", clone.as_uri(), "shallow")
    git(tmp_path, "clone", "--bare", "--filter=blob:none", clone.as_uri(), "partial")
    git(tmp_path, "init", "empty")
    (clone / "inner").mkdir()
    commit(tmp_path / "sound", {"a.md": "Nothing was ever wrong with this short sentence."})
    for folder, cause in {
        "shallow": "git fetch --unshallow",
        "partial": "lacks a part of its history",
        "empty": "has no commits",
        "book/inner": "not a git repository",
        "book/barn.md": "not a git repository",
        "sound": "no commit mends an error",
        "nowhere": "no such file",
    }.items():
        line = refusal(tmp_path, capsys, tmp_path / folder)
        assert f"{tmp_path / folder}: " in line
        assert cause in line
    assert "lacks a part" in refusal(tmp_path, capsys, tmp_path / "partial", "--language=generic")
    assert "unknown kind of error" in refusal(tmp_path, capsys, clone, "--kind=typo")
    assert not (tmp_path / "set").exists()


def test_another_set_is_not_replaced(tmp_path, capsys):
    with_errors(tmp_path / "book", "barn")
    mined(tmp_path, tmp_path / "book")
    assert main(["mine", str(tmp_path / "book"), "--output", str(tmp_path / "set")]) == 0
    capsys.readouterr()
    assert "add --overwrite" in refusal(tmp_path, capsys, tmp_path / "book", "--clean=0")
