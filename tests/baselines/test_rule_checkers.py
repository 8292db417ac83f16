"""Harper through its real package, and LanguageTool against a mock that follows its API's documentation."""

import time
from urllib.parse import parse_qs

import pytest

from helpers import corpus, corrected, findings, fitted, shipped_config, training
from servers import serving
from spellbench import InputError
from spellbench.cli.main import main
from spellbench.config.instantiating import instantiate
from spellbench.exceptions import ModelError


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("😀 I recieve teh mail.", "😀 I receive the mail."),
        ("They know there name, and like it alot.", "They know their name, and like it a lot."),
        ("It is very good , i think.", "It is very good , i think."),
        ("Its raining and he cant come.", "It's raining and he can't come."),
        (
            f"We saw {'the cat and the dog and ' * 12}a recieved letter.",
            f"We saw {'the cat and the dog and ' * 12}a received letter.",
        ),
    ],
)
def test_harper_mends_spelling_and_leaves_style(typed, meant):
    assert corrected(fitted("harper"), typed) == meant


def test_harpers_options():
    assert corrected(fitted("harper", ignore=[]), "It is here , i think.") == "It is here, I think."
    assert corrected(fitted("harper", dialect="british"), "A fine color.") == "A fine colour."
    with pytest.raises(InputError, match="English only"):
        fitted("harper", training(corpus(["Это текст."], "ru"), []))


def test_harper_keeps_to_the_interface(toy):
    assert main(["conform", "harper", *(f"--set={line}" for line in toy)]) == 0


def languagetool(request):
    """It counts as Java does."""
    text, matches = parse_qs(request.body)["text"][0], []
    for typed, replacements in {"teh": ["the", "ten"], "𝒳yz": ["xyz"], "qqq": []}.items():
        if typed in text:
            offset, length = (len(part.encode("utf-16-le")) // 2 for part in (text.partition(typed)[0], typed))
            values, rule = [{"value": value} for value in replacements], {"category": {"id": "TYPOS"}}
            matches.append({"offset": offset, "length": length, "replacements": values, "rule": rule})
    return {"software": {"version": "6.6"}, "warnings": {"incompleteResults": False}, "matches": matches}


@pytest.mark.parametrize("ending", ["", "/", "/v2", "/v2/check"])
def test_languagetools_offsets_are_in_utf_16(ending):
    with serving(languagetool) as server:
        model = fitted("languagetool", base_url=server.url + ending)
        assert corrected(model, "😀😀 é teh & 𝒳yz+qqq") == "😀😀 é the & xyz+qqq"
        assert findings(model, "😀 qqq") == [(2, 5, 1.0, (), "TYPOS")]
    fields = parse_qs(server.requests[0].body)
    assert (server.requests[0].path, fields["language"]) == ("/v2/check", ["en-US"])
    assert "STYLE" in fields["disabledCategories"][0].split(",")


def test_languagetool_is_asked_again_when_it_is_busy():
    with serving(lambda request: languagetool(request) if server.requests[1:] else (503, "busy", {})) as server:
        assert corrected(fitted("languagetool", base_url=server.url), "teh") == "the"


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ((400, "Error: 'xx' is not a language code\nknown to us", {}), "400: Error: 'xx' is not a language code known"),
        ("<html></html>", "is not one of LanguageTool's"),
        ({"matches": [{"offset": 1, "length": 99}]}, "is not one of LanguageTool's"),
        ({"warnings": {"incompleteResults": True}, "matches": []}, "ran out of time"),
    ],
)
def test_a_bad_answer_of_languagetool_is_told_in_one_line(answer, message):
    with serving(lambda _: answer) as server, pytest.raises(ModelError, match=message):
        corrected(fitted("languagetool", base_url=server.url), "teh")


def test_a_languagetool_that_is_not_running():
    with serving(languagetool) as server:
        model = fitted("languagetool", base_url=server.url, retries=0)
    with pytest.raises(ModelError, match="start a server"):
        corrected(model, "teh")


@pytest.mark.parametrize("name", ["languagetool", "llm"])
def test_a_long_wait_is_shown_and_bounded(name, monkeypatch, caplog):
    waits, asked = [], iter(["300", "Fri, 31 Dec 2100 23:59:59 GMT"])
    monkeypatch.setattr(time, "sleep", waits.append)
    with serving(lambda _: (429, "busy", {"Retry-After": next(asked)})) as server, caplog.at_level("INFO"):
        node = shipped_config("model", name) | {"base_url": server.url}
        (model := instantiate("model", node)).fit(training(pairs=[]))
        with pytest.raises(ModelError, match=r"429: busy; the server asks us to wait \d+ minutes"):
            corrected(model, "teh")
    assert (waits, "asking again in 5 min" in caplog.text) == ([300], True)
