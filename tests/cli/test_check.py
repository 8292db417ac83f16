import io
import json
import re
import subprocess
import sys
from random import Random

import pytest
import yaml

from checkpoints import tiny_checkpoint
from helpers import ROOT, language, write_files
from spellbench import Checker, InputError
from spellbench.checking.programs import is_document
from spellbench.checking.segments import segments_of
from spellbench.cli.main import main
from spellbench.markup.syntaxes import ENDINGS, passages_of

TEXT = "A title\r\n\r\nThe cook bakes the\r\nwarm lake with a sweet bread today.  The divr maps the calm coast.\r\n"
FIXED = TEXT.replace("lake", "cake").replace("divr", "diver")


@pytest.fixture
def check(toy_file, tmp_path, monkeypatch, capsysbinary):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.txt").write_bytes(TEXT.encode())

    def run(*arguments, status=0):
        own = ["--model", "trigram", "--set", f"corpus.path={toy_file}", "--set", "errors.per_word=0.05"]
        assert main(["check", *arguments, *own]) == status
        output, run.errors = (stream.decode(errors="surrogateescape") for stream in capsysbinary.readouterr())
        return output

    return run


def test_findings_name_the_place_the_word_and_the_suggestions(check):
    first, second = check("a.txt").splitlines()
    assert first.startswith("a.txt:4:6: warm [lake] with a sweet bread")
    assert " -> cake" in first
    assert second.startswith("a.txt:4:42: ")


def test_fix_changes_nothing_else(check, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode("utf-16"))))
    assert check("-", "--fix") == FIXED


def test_json(check):
    findings = json.loads(check("a.txt", "--json"))["findings"]
    assert [(TEXT[f["start"] : f["end"]], f["line"], f["suggestions"][0]) for f in findings] == [
        ("lake", 4, "cake"),
        ("divr", 4, "diver"),
    ]


def test_folders_and_several_files_give_a_diff_that_patch_applies(check, tmp_path):
    page = "The divr maps the `divr` coast.\n\n    divr"
    write_files(tmp_path, {"docs/my page.md": page, "docs/code.py": page, "docs/.hidden/b.md": page})
    subprocess.run(["patch", "-p0", "--binary"], input=check("a.txt", "docs", "a.txt", "--diff").encode(), check=True)
    assert (tmp_path / "a.txt").read_bytes() == FIXED.encode()
    assert (tmp_path / "docs/my page.md").read_text() == page.replace("divr", "diver", 1)
    assert {(tmp_path / name).read_text() for name in ("docs/code.py", "docs/.hidden/b.md")} == {page}


@pytest.mark.parametrize(
    ("mark", "encoding"), [("\ufeff", "utf-8"), ("\ufeff", "utf-16-be"), ("\ufeff", "utf-16-le"), ("", "cp1252")]
)
def test_write_keeps_the_encoding_the_line_ends_the_mode_and_a_link(check, tmp_path, mark, encoding):
    file, ending = tmp_path / "b.txt", "\r\n“Café”\n"
    file.write_bytes((mark + TEXT + ending).encode(encoding))
    file.chmod(0o640)
    (tmp_path / "link.txt").symlink_to(file)
    assert check("link.txt", "--write", *([] if mark else ["--encoding", encoding])).count("(fixed)") == 2
    assert file.read_bytes() == (mark + FIXED + ending).encode(encoding)
    assert (file.stat().st_mode & 0o777, (tmp_path / "link.txt").is_symlink()) == (0o640, True)


def test_strict_word_lists_and_the_hook(check, tmp_path):
    [hook] = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    options = hook["entry"].split()[2:]
    assert len(check("a.txt", *options, status=1).splitlines()) == 2
    write_files(tmp_path, {".spellbench-words": "Divr\n", "mine.txt": "lake\n"})
    assert "[lake]" in check("a.txt", *options, status=1)
    assert check("a.txt", *options, "--words", "mine.txt") == ""


def test_the_hook_takes_every_ending_that_is_read():
    [hook] = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    assert set(re.findall(r"\w\w+", hook["files"])) == {ending for endings in ENDINGS.values() for ending in endings}
    assert [name for name in ("a.Rmd", "a.xhtml", "a.py", "a.md.bak") if re.search(hook["files"], name)] == [
        "a.Rmd",
        "a.xhtml",
    ]


@pytest.mark.parametrize(("mark", "encoding"), [("\ufeff", "utf-8"), ("", "latin-1"), ("\ufeff", "utf-16-le")])
def test_a_diff_applies_to_a_file_in_any_encoding(check, tmp_path, mark, encoding):
    text = f"{mark}The divr maps the calm coast.\n\n`café`\n"
    (tmp_path / "b.md").write_bytes(text.encode(encoding))
    diff = check("b.md", "--diff", *([] if mark else ["--encoding", encoding]))
    subprocess.run(["patch", "-p0"], input=diff.encode(errors="surrogateescape"), check=True)
    assert (tmp_path / "b.md").read_bytes() == text.replace("divr", "diver").encode(encoding)


def test_a_change_that_would_move_an_anchor_is_only_reported(check, tmp_path):
    page = "# The divr maps the coast\n\nThe {} maps the calm coast.\n\n![](data:image/png;base64," + "Ab1" * 9000 + ")"
    (tmp_path / "b.md").write_text(page.format("divr"))
    assert re.findall(r"\((.*fixed)\)", check("b.md", "--write")) == ["not fixed", "fixed"]
    assert (tmp_path / "b.md").read_text() == page.format("diver")


def test_what_was_not_read_gets_a_warning(check, tmp_path):
    write_files(
        tmp_path, {"b.html": "<pre>The divr.", "c.md": "The coast.\n\n```\n" + "the cook bakes the cake\n" * 200}
    )
    check("a.txt", "b.html", "c.md")
    assert [line for line in check.errors.splitlines() if "no prose" in line] == [
        "spellbench: warning: b.html: no prose was found, so nothing is checked",
        "spellbench: warning: c.md:3: no prose was found from here to line 203, so that part is not checked",
    ]


def test_a_program_is_changed_only_if_a_syntax_is_named(check, tmp_path):
    (tmp_path / "b.py").write_text(program := "# The divr maps the calm coast.\ncoast = 1\n")
    assert "(not fixed)" in check("b.py", "--write")
    assert "b.py: may be a program" in check.errors
    assert (tmp_path / "b.py").read_text() == program
    assert check("b.py", "--fix", "--syntax", "plain") == program.replace("divr", "diver")


def test_programs_and_data_are_told_from_documents():
    documents = {
        "README": "A title\n\nx = 1",
        "essay.src": "One line.\nAnd 1,000 more.",
        "a.txt": "f(x)",
        "<stdin>": "a",
    }
    others = {
        "a.py": "import wrod",
        "a.yaml": "key: wrod",
        "a.csv": "1,A line.",
        "a.c": "/* A line. */",
        "run": "#!/bin/sh",
    }
    others |= {"Makefile": "all: wrod", ".gitignore": "wrod", "requirements.txt": "wrod", "b.txt": "\x01\x02 A line."}
    assert [name for name, text in (documents | others).items() if is_document(name, text)] == list(documents)


def test_a_bad_file_is_told_of_and_the_others_are_still_mended(check, tmp_path):
    check("missing.txt", "a.txt", "--write", status=2)
    assert (tmp_path / "a.txt").read_bytes() == FIXED.encode()


def test_what_is_not_sure_is_reported_and_not_changed(check, tmp_path):
    assert check("a.txt", "--write", "--fix-threshold", "1.1").count("(not fixed)") == 2
    assert (tmp_path / "a.txt").read_bytes() == TEXT.encode()


def test_syntax_overrides_the_ending(check, tmp_path):
    (tmp_path / "b.txt").write_text("The divr maps the calm coast. $divr maps$ today.")
    assert check("b.txt", "--fix", "--syntax", "latex") == "The diver maps the calm coast. $divr maps$ today."


def test_a_wrapped_line_continues_its_sentence():
    passages = passages_of("One\r\ntwo. Three\r\n\r\nfour\n- five six", "a.txt")
    segments = segments_of(passages, language(), set(), str)
    assert [segment.sentence.text for segment in segments] == ["One\r\ntwo.", "Three", "four", "- five six"]


@pytest.mark.parametrize(("architecture", "tokenizer"), [("llama", "bpe"), ("bert", "wordpiece")])
def test_a_rescorer_is_named_by_one_flag(toy_file, tmp_path, architecture, tokenizer):
    folder = tiny_checkpoint(tmp_path / "a=b,c", architecture, tokenizer)
    checker = Checker(overrides=[f"corpus.path={toy_file}", "lexicon=corpus", "errors.per_word=0.05"], rescorer=folder)
    assert checker.fix("The divr maps the calm coast.") == "The diver maps the calm coast."
    with pytest.raises(InputError, match="--rescorer goes with a cascade"):
        Checker("trigram", rescorer=folder)


def in_any_language(folder, nouns, *overrides, code="generic"):
    """A checker for sentences with two of these nouns."""
    random = Random(1)
    frames = ["{} steht neben {} .", "Wir sehen {} und {} .", "{} kennt heute {} .", "Dort warten {} oder {} ."]
    extras = [f"und {number} andere" for number in range(300)]
    lines = [random.choice(frames).format(*random.sample(nouns, 2))[:-1] + random.choice(extras) for _ in range(3000)]
    (folder / "corpus.txt").write_text("\n".join(f"{line}." for line in lines), encoding="utf-8")
    settings = [f"language={code}", f"corpus.path={folder / 'corpus.txt'}", "errors.per_word=0.05", *overrides]
    return Checker(overrides=settings, config_dir=str(folder))


def test_a_language_can_say_that_capitals_mark_no_names(tmp_path):
    nouns, text = ["Wohnung", "Garten", "Fenster", "Schule", "Kirche"], "Wir sehen Wohnnug und Garten."
    assert in_any_language(tmp_path, nouns).check(text) == []
    checker = in_any_language(tmp_path, nouns, "language.capitals_mark_names=false")
    assert checker.fix(text) == "Wir sehen Wohnung und Garten."


@pytest.mark.parametrize("code", ["generic", "tr"])
def test_dotted_and_dotless_capitals_are_kept(tmp_path, code):
    write_files(tmp_path, {"language/tr.yaml": "defaults: [generic, _self_]\ncode: tr\ncase: {I: ı, İ: i}\n"})
    checker = in_any_language(tmp_path, ["insanlar", "işçiler", "ışıklar", "çocuklar"], code=code)
    found = checker.check("İnsanlr steht neben çocuklar. Işıklr kennt heute çocuklar. İŞÇİLR KENNT HEUTE ÇOCUKLAR.")
    expected = ["İnsanlar", "Işıklar", "İŞÇİLER"][: 3 if code == "tr" else 1]
    assert [finding.suggestions[0] for finding in found][: len(expected)] == expected
