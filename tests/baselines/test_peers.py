"""Other people's systems as rows, each against the real package."""

import json
import math
import shutil
import sys

import pytest
import symspellpy
import torch
import transformers
from hypothesis import given
from hypothesis import strategies as st

from checkpoints import tiny_seq2seq, tiny_translator
from helpers import (
    config,
    corpus,
    corrected,
    findings,
    fitted,
    language,
    predictions,
    run_records,
    toy_corpus,
    toy_pairs,
    training,
    write_files,
    write_pairs,
)
from spellbench import InputError, score
from spellbench.baselines.peers import command
from spellbench.baselines.peers.lost_characters import restored
from spellbench.baselines.peers.rewriting import changes
from spellbench.baselines.shared.ngram.arpa import write_arpa
from spellbench.baselines.shared.ngram.estimation import KneserNey
from spellbench.config.instantiating import instantiate
from spellbench.config.overrides import quoted
from spellbench.evaluation.findings import accepted, apply_findings
from spellbench.exceptions import ModelError
from spellbench.text.files import package_file

PAIRS = toy_pairs(["realword"], seed=3, count=12)
SOURCES, TARGETS = [pair.source for pair in PAIRS], [pair.target for pair in PAIRS]
TEXTS = st.lists(st.sampled_from(["a", "A", "b", "ab", "a,", ",", '"a"', "b.", " ", "", "é"]), max_size=7).map(" ".join)


def python(program, **settings):
    node = {"_target_": "spellbench.baselines.peers.command.Command", "command": [sys.executable, "-c", program]}
    return instantiate("model", node | settings)


@given(TEXTS, TEXTS)
def test_findings_give_back_the_rewritten_sentence(source, output):
    assert apply_findings(source, accepted(list(changes(source, output)), 0)).text.split() == output.split()


def test_a_command_and_a_file_score_as_score_does(tmp_path, toy):
    outputs = [text.replace("The", "the").replace("lake", "cake") for text in SOURCES]
    given_set = [*toy, f"dataset.path={write_pairs(tmp_path / 'test.tsv', PAIRS)}"]
    write_files(tmp_path, {"my, output.txt": "\n".join(outputs)})
    systems = [
        ["model=command", "model.command=sed -e s,The,the, -e 's/lake/cake/g'"],
        ["model=predictions", f"model.path={tmp_path / 'my, output.txt'}"],
    ]
    for number, system in enumerate(systems):
        [record] = run_records(tmp_path / str(number), *given_set, *system)
        assert [row["prediction"] for row in predictions(tmp_path / str(number), record)] == outputs
        assert score(SOURCES, TARGETS, outputs).items() <= record.items()
        assert "pretrained:yes" in record["signature"]


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("print(*lines[1:], sep='', end='')", "has 11 lines, but its input has 12; they part at line 1"),
        ("print('Loading', *lines, sep='', end='more')", "has 13 lines"),
        ("print(*lines[:4], *lines[5:], 'done', sep='')", ":5: from here on the lines are out of step"),
        ("sys.exit('no model file')", "status 1: no model file"),
        ("import time; time.sleep(3600)", "timed out"),
        ("while True: print('y' * 2**20)", "far more than it was given"),
        ("sys.stdout.buffer.write(b'\\xff\\n' * 12)", "did not answer in utf-8"),
    ],
)
def test_a_command_that_misbehaves_is_an_error(program, message):
    timeout = 0.5 if "sleep" in program else 3600
    with pytest.raises(ModelError, match=message):
        python(f"import sys; lines = list(sys.stdin)\n{program}", timeout=timeout).rewrite(SOURCES)


def test_no_shell_runs_and_no_sentence_becomes_two_lines(tmp_path):
    node = {"_target_": "spellbench.baselines.peers.command.Command", "command": f"echo $HOME; touch {tmp_path}/x"}
    assert instantiate("model", node).rewrite(["a"]) == [f"$HOME; touch {tmp_path}/x"]
    splitting = python("import sys; print(*sys.stdin.read().splitlines(), sep='\\n')")
    assert splitting.rewrite(["a\u2028b", "c\x0cd\ne"]) == ["a b", "c d e"]


@pytest.mark.parametrize(
    ("is_windows", "line", "words"),
    [
        (
            True,
            r'C:\tools\fix.exe --words "\\nas\my lists\" #1',
            [r"C:\tools\fix.exe", "--words", "\\\\nas\\my lists\\", "#1"],
        ),
        (False, r"fix my\ file 'a\b' #1", ["fix", "my file", r"a\b", "#1"]),
    ],
)
def test_a_command_keeps_the_backslashes_of_windows(monkeypatch, is_windows, line, words):
    monkeypatch.setattr(command, "_IS_WINDOWS", is_windows)
    monkeypatch.setattr(shutil, "which", lambda name: name)
    monkeypatch.setattr(command, "run_program", lambda arguments, *_: [json.dumps(arguments)])
    model = instantiate("model", config("model=command", f"model.command={quoted(line)}")["model"])
    assert json.loads(*model.rewrite(["a"])) == words


def from_file(path, content):
    path.write_text(content, encoding="utf-8")
    return instantiate("model", {"_target_": "spellbench.baselines.peers.predictions.Predictions", "path": str(path)})


def test_predictions_in_tables_are_checked_against_their_sources(tmp_path):
    rows = list(zip(SOURCES, TARGETS, strict=True))
    as_json = "\n".join(json.dumps({"source": source, "prediction": target}) for source, target in rows)
    assert from_file(tmp_path / "a.jsonl", as_json).rewrite(SOURCES) == TARGETS
    table = "Source;Prediction\n" + "".join(f"{source};{target}\n" for source, target in rows)
    assert from_file(tmp_path / "a.csv", table).rewrite(SOURCES) == TARGETS
    with pytest.raises(InputError, match=r"a\.csv:2: this source is not the test sentence"):
        from_file(tmp_path / "a.csv", table).rewrite(SOURCES[::-1])
    with pytest.raises(InputError, match="has 11 lines, but the test set has 12"):
        from_file(tmp_path / "a.txt", "\n".join(TARGETS[:-1])).rewrite(SOURCES)


@pytest.mark.parametrize("engine", ["program", "spylls"])
def test_hunspell(tmp_path, engine, monkeypatch):
    if engine == "program" and not shutil.which("hunspell"):
        pytest.skip("needs the program hunspell")
    if engine == "program":  # as on Windows, there is no `env`
        (tmp_path / "hunspell").symlink_to(shutil.which("hunspell"))
        monkeypatch.setenv("PATH", str(tmp_path))
        monkeypatch.setenv("LC_ALL", "C")
    write_files(
        tmp_path, {"my.aff": "SET UTF-8\nTRY aeéck\nSFX S Y 1\nSFX S 0 s .\n", "my.dic": "3\ncake/S\nthe\ncafé\n"}
    )
    model = fitted("hunspell", dictionary=str(tmp_path / "my.dic"), engine=engine)
    text = "Teh cakes, the caeks, zzzzzz 12 cafe"
    assert corrected(model, text) == "The cakes, the cakes, zzzzzz 12 café"
    assert [text[f.start : f.end] for f in findings(model, text) if not f.suggestions] == ["zzzzzz"]


def test_symspell_answers_as_the_package_does_with_its_own_dictionary(tmp_path):
    words = (
        package_file("symspellpy", "frequency_dictionary_en_82_765.txt").read_text(encoding="utf-8-sig").splitlines()
    )
    write_files(tmp_path, {"words.txt": "\n".join(words[:5000])})
    real = symspellpy.SymSpell()
    real.load_dictionary(tmp_path / "words.txt", 0, 1)
    typed = ["memebers", "the", "pepole", "goverment", "qqqqqq", "wrold"]
    expected = [real.lookup(word, symspellpy.Verbosity.TOP, include_unknown=True)[0].term for word in typed]
    assert corrected(fitted("symspell", dictionary=str(tmp_path / "words.txt")), " ".join(typed)).split() == expected
    assert corrected(fitted("symspell"), "The Divr") == "The Diver"


@pytest.mark.parametrize("order", [2, 3, 4])
def test_kenlm_scores_candidates_as_it_scores_whole_sentences_and_as_trigram_does(tmp_path, order):
    write_arpa(toy_corpus().derive(KneserNey, order=order), path := tmp_path / "model.arpa")
    pytest.importorskip("kenlm")
    node = {"_target_": "spellbench.baselines.peers.kenlm.KenLm", "path": str(path)}
    model, on = instantiate("model", node), training()
    model.fit(on)
    suspects = model.candidates([language().sentence(text) for text in [*SOURCES, "lake", "cow boat"]])
    real, expected = pytest.importorskip("kenlm").Model(str(path)), []
    for suspect, word in zip(suspects.suspect_of_candidate, suspects.words, strict=True):
        forms, at = suspects.sentences[suspects.sentence[suspect]].forms, suspects.position[suspect]
        changed = [*forms[:at], on.lexicon.forms[word], *forms[at + 1 :]]
        expected.append((real.score(" ".join(changed)) - real.score(" ".join(forms))) * math.log(10))
    assert model.scorer.gains(suspects) == pytest.approx(expected, abs=1e-3)
    for own in (fitted("trigram", order=order), fitted("trigram", arpa=str(path))):
        assert own.scorer.gains(suspects) == pytest.approx(expected, abs=1e-3)
    assert on.pretrained[0]["revision"].startswith("sha256:")
    path.write_text("not a model")
    with pytest.raises(InputError, match="not an ARPA or binary model"):
        model.fit(on)


@pytest.mark.parametrize("order", [2, 4])
def test_kenlm_without_a_file_has_a_model_of_the_training_text(order):
    pytest.importorskip("kenlm")
    model, own = fitted("kenlm", on := training(), order=order), fitted("trigram", order=order)
    suspects = model.candidates([language().sentence(text) for text in SOURCES])
    assert model.scorer.gains(suspects) == pytest.approx(own.scorer.gains(suspects), abs=1e-3)
    assert not on.pretrained


@pytest.mark.parametrize("settings", [{"cased": True}, {"order": 1}])
def test_kenlm_refuses_a_model_that_it_cannot_estimate(settings):
    with pytest.raises(InputError, match=r"with no model\.path"):
        fitted("kenlm", **settings)


@pytest.mark.parametrize("architecture", ["t5", "bart"])
def test_seq2seq_writes_what_generate_does_for_each_sentence_alone(tmp_path, architecture):
    folder = tiny_seq2seq(tmp_path, architecture)
    node = {"_target_": "spellbench.baselines.peers.seq2seq.Seq2Seq", "checkpoint": folder, "prefix": "fix: "}
    model = instantiate("model", node)
    model.fit(training())
    network = transformers.AutoModelForSeq2SeqLM.from_pretrained(folder)
    tokenizer = transformers.AutoTokenizer.from_pretrained(folder)

    def alone(text):
        ids = tokenizer(f"fix: {text}")["input_ids"]
        return tokenizer.decode(
            network.generate(torch.tensor([ids]), max_new_tokens=2 * len(ids) + 16)[0], skip_special_tokens=True
        )

    texts = ["The cook bakes.", SOURCES[0], "a lake"]
    expected = list(map(alone, texts))
    assert len(set(expected)) == 3
    assert model.rewrite([*texts, ""]) == [*expected, ""]
    narrow = instantiate("model", node | {"window": len(tokenizer("fix: a lake")["input_ids"])})
    narrow.fit(training())
    assert narrow.rewrite(["a lake a lake"]) == [f"{expected[2]} {expected[2]}"]


@pytest.mark.parametrize(
    ("source", "seen", "written", "expected"),
    [
        ("a 😀 teh cat", "a  teh cat", "a the cat", "a 😀 the cat"),
        ("Use {teh} ~key", "Use teh key", "Use the key", "Use {the} ~key"),
        ("a {wrod} here", "a wrod here", "a word here", "a {word} here"),
        ("a <nife> here", "a nife here", "a knife here", "a <knife> here"),
        ("a <hous> here", "a hous here", "a house here", "a <house> here"),
        ("a <kat> here", "a kat here", "a cat here", "a <cat> here"),
        ("Wait… teh ½", "Wait... teh 1⁄2", "Wait... the 1⁄2", "Wait… the ½"),
        ("Teh Łódź train", "Teh ód train", "The ód train", "The Łódź train"),
        ("a naïve man", "a nave man", "a naive man", "a naive man"),
        ("你好", "", "", "你好"),
    ],
)
def test_what_a_tokenizer_loses_is_given_back(source, seen, written, expected):
    assert restored(source, seen, written) == expected


@given(TEXTS, TEXTS)
def test_a_model_that_copies_what_it_sees_changes_nothing(source, other):
    seen = source.replace("é", "").replace("A", "aa")
    assert restored(source, seen, seen).split() == source.split()
    assert restored(source, seen, other).count("é") <= (source + other).count("é")


def test_seq2seq_deletes_no_character_that_its_tokenizer_lacks(tmp_path, monkeypatch):
    node = {"_target_": "spellbench.baselines.peers.seq2seq.Seq2Seq", "checkpoint": tiny_translator(tmp_path, "mbart")}
    model, text = instantiate("model", node), "The cook {bakes} a 😀 café."
    model.fit(training(pairs=[]))
    monkeypatch.setattr(model._network, "generate", lambda input_ids, **_: input_ids)
    assert model._tokenizer.unk_token_id in model._tokenizer(text)["input_ids"]
    assert model.rewrite([text]) == [text]


@pytest.mark.parametrize(("architecture", "russian"), [("m2m_100", "__ru__"), ("mbart", "ru_RU")])
def test_a_multilingual_model_is_told_its_languages(tmp_path, monkeypatch, architecture, russian):
    folder = tiny_translator(tmp_path, architecture)
    node = {"_target_": "spellbench.baselines.peers.seq2seq.Seq2Seq", "checkpoint": folder}
    model = instantiate("model", node)
    model.fit(training(corpus(["Мы идём домой."], "ru"), pairs=[]))
    calls, generate = [], model._network.generate
    monkeypatch.setattr(model._network, "generate", lambda **k: calls.append((k, generate(**k))) or calls[-1][1])
    model.predict([language().sentence("a lake")])
    [(arguments, answer)], token = calls, model._tokenizer.convert_tokens_to_ids(russian)
    assert token in arguments["input_ids"][0]
    assert token in answer[0, :2]
    with pytest.raises(InputError, match=r"has no one language 'xx'; set model\.source_language"):
        instantiate("model", node | {"source_language": "xx"}).fit(training(pairs=[]))
