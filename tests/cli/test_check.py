import io
import json
import sys

import pytest

from spellbench import Checker
from spellbench.cli.main import main

TEXT = "A title\r\n\r\nThe cook bakes the\r\nwarm lake with a sweet bread today.  The divr maps the calm coast.\r\n"
FIXED = TEXT.replace("lake", "cake").replace("divr", "diver")


@pytest.fixture
def check(toy_file, tmp_path, monkeypatch, capsysbinary):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.txt").write_bytes(TEXT.encode())

    def run(*arguments):
        own = ["--model", "trigram", "--set", f"corpus.path={toy_file}", "--set", "errors.per_word=0.05"]
        assert main(["check", *arguments, *own]) == 0
        return capsysbinary.readouterr().out.decode()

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


@pytest.mark.long
def test_the_default_model_mends_typos_and_leaves_the_rest_alone():
    checker = Checker()
    assert checker.fix("We recieved teh letter yesterdya.") == "We received the letter yesterday."
    assert checker.fix("Their is no reason to wory about it.") == "There is no reason to worry about it."
    fine = (
        "Yesterday Priya and Kwame Osei moved the backend to Kubernetes, and the smartphone app got faster.\n"
        "Run `pip instal teh` or call getUsr(), then open src/utlis.py and https://exmaple.org/teh.\n"
        "The frobber wraps each frobber in another frobber. She didn't mind the colour at all."
    )
    assert checker.check(fine) == []
    assert checker.check("") == []


def test_a_wrapped_line_continues_its_sentence(toy_file):
    checker = Checker("identity", [f"corpus.path={toy_file}"])
    text = "One\r\ntwo. Three\r\n\r\nfour\n- five `six` seven"
    assert [text[slice(*span)] for span in checker._sentence_spans(text)] == [
        "One\r\ntwo.",
        "Three",
        "four",
        "- five",
        "seven",
    ]
