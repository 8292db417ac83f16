import json
import re

import pytest

from spellbench.cli.main import main


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run model=trigam", "unknown model 'trigam'; did you mean trigram"),
        ("run model=trigram,lsaa", "did you mean lsa"),
        ("run experiment=sorokn", "did you mean sorokin"),
        ("run modle=trigram", "unknown key 'modle'; did you mean model"),
        ("run model=trigram model.ordr=2", "unknown key 'model.ordr' for model=trigram; did you mean order"),
        ("run model=trigram +model.ordr=2", "unknown key 'model.ordr'; did you mean order"),
        ("run model=trigram model.order=many", "model.order must be a whole number"),
        ("run sed=1", "did you mean seed"),
        ("run seed=x", "seed must be a whole number"),
        ("run scheme=exakt", "did you mean exact"),
        ("run corpus=file", "corpus.path must be given"),
        ("run corpus=file corpus.path=speech.txt", "speech.txt: no such file or folder; did you mean speeches.txt"),
        ("run dataset=en-jfleg", "or run: spellbench data get en-bea en-holbrook en-jfleg"),
        ("run model=mlm model.checkpoint=./bert", "bert: no such file"),
        ("run timeout=soon", "timeout must be a number"),
        ("run model=command model.command=no-such-program", "there is no program 'no-such-program'"),
        ("leaderboard add speeches.txt", "not the output of `spellbench run`"),
        ("leaderboard --metric f1", "unknown metric"),
        ("compare . .", "not the output of `spellbench run`"),
        ("run overwrite=no", "overwrite must be true or false"),
        ("run model=command model.command=cat model.pretrained=no", "model.pretrained must be true or false"),
        ("run experiment=kim,zribi", "experiment cannot be swept"),
        ("run seed=range(1,1)", "no cells"),
        ("run split.test=2", "split.test must be a number"),
        ("run trigram", "write key=value"),
        ("run model=[", "model"),
        ("rnu", "unknown command 'rnu'; did you mean run"),
        ("score --source speeches.txt", "required: --prediction"),
        ("score --source speeches.txt --prediction speeches.txt", "--target"),
        ("", "required"),
    ],
)
def test_bad_usage_gets_one_line_and_leaves_nothing(tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "speeches.txt").write_text("Some text.")
    assert main(arguments.split()) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert message in err
    assert [path.name for path in tmp_path.iterdir()] == ["speeches.txt"]


def test_score(tmp_path, capsys):
    texts = {"source": "A peace.\nFine.\n", "target": "a piece\nfine\n", "prediction": "A piece.\nMine."}
    arguments = ["score", "--scheme", "spellrueval"]
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
        arguments += [f"--{name}", str(tmp_path / name)]
    assert main([*arguments, "--json"]) == 0
    metrics = json.loads(capsys.readouterr().out)
    assert [metrics[name] for name in ("gold_edits", "proposed_edits", "correct_edits")] == [1, 2, 1]
    assert main(arguments) == 0
    assert capsys.readouterr().out.splitlines()[-2].split()[-6:-1] == ["50.0", "100.0", "66.7", "50.0", "100.0"]


def test_run_with_json_prints_only_json(tmp_path, toy_file, capsys):
    assert main(["run", "model=identity", "-m", "--json", f"corpus.path={toy_file}", f"output={tmp_path}"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["format"], len(printed["results"])) == (2, 3)


def test_list_describes_every_choice(capsys):
    assert main(["list"]) == 0
    choices = [entry.split() for entry in re.findall(r"^  \S.*(?:\n   .*)*", capsys.readouterr().out, re.MULTILINE)]
    assert {"trigram", "en-jfleg", "sorokin", "ko"} < {words[0] for words in choices}
    assert min(map(len, choices)) > 1
