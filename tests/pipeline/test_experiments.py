"""Every system in every language, and every shipped config, on small slices of the public data."""

from importlib.resources import files

import pytest

import spellbench
from helpers import config, run_records, shipped_config
from spellbench.config.instantiating import instantiate
from spellbench.download.sources import declared_sources

SYSTEMS = "bigram-channel,trigram,class-lm-clusters,dependency-cooccurrence,unseen-trigram,voting"
SYSTEMS += ",reranker,confusion-set,cooccurrence-channel,memory,no-context"
SMALL = ["split.max_train=800", "split.max_tuning=60", "split.max_test=60"]


def options(group):
    return sorted(file.name.removesuffix(".yaml") for file in (files("spellbench.conf") / group).iterdir())


@pytest.mark.parametrize("name", options("model"))
def test_every_model_config_builds(name):
    if name == "kenlm":
        pytest.importorskip("kenlm")
    node = shipped_config("model", name)
    name = {"saved": "trigram", "channel": "ngram"}.get(name, name)  # after what was saved, and after the scorer
    assert node["name"] == name or node["name"].startswith(f"{name}-")  # which adds its checkpoint
    assert callable(instantiate("model", node).predict)


@pytest.mark.parametrize("group", ["corpus", "dataset"])
def test_named_configs_cover_the_public_data(data, group):
    named = set()
    for name in set(options(group)) - {"file", "parallel", "hub"}:
        paths = config(f"{group}={name}", f"data={data}")[group].get("path", [])
        named |= {paths} if isinstance(paths, str) else set(paths)
    folders = ["corpora", "treebanks"] if group == "corpus" else ["errors"]
    present = {str(path) for folder in folders for path in (data / folder).iterdir()}
    declared = (file.path for source in declared_sources().values() for file in source.files)
    present |= {str(data.joinpath(*path.split("/")[:2])) for path in declared if path.split("/")[0] in folders}
    assert {path.removesuffix("/holbrook-tagged.dat") for path in named} == present


@pytest.mark.parametrize("experiment", options("experiment"))
def test_every_experiment_needs_only_data_that_can_be_downloaded(experiment, tmp_path, monkeypatch):
    def stop(*_):
        raise InterruptedError

    monkeypatch.setattr("spellbench.download.getting.get", stop)
    monkeypatch.setattr("spellbench.pipeline.preflight.check_settings", stop)
    with pytest.raises(InterruptedError):  # and not the complaint that a file has no public source
        spellbench.run([f"experiment={experiment}", f"data={tmp_path}", "download=true"])


@pytest.mark.parametrize("corpus", ["ru-taiga", "sr-set", "ar-pud", "ko-kaist"])
def test_every_system_runs_in_every_language(data, tmp_path, corpus):
    overrides = [
        f"data={data}",
        f"corpus={corpus}",
        "lexicon=corpus",
        "errors=mixed",
        "split.test=0.1",
        "split.tuning=0.1",
    ]
    records = run_records(tmp_path, *overrides, *SMALL, f"model={SYSTEMS},mlm-local,cascade")
    assert len(records) == 13
    # On so little text any one corrector may rightly abstain.
    correctors = ("trigram", "reranker", "mlm-local", "cascade")
    assert sum(record["correct_edits"] for record in records if record["model"] in correctors) >= 4


def test_the_generic_language_runs_or_says_what_it_lacks(tmp_path, toy_file):
    overrides = [f"corpus.path={toy_file}", "language=generic", "lexicon=corpus", "dataset=realword"]
    records = run_records(tmp_path, *overrides, f"model={SYSTEMS},lsa", status=1)
    failed = {record["model"]: record["error"] for record in records if record["status"] != "ok"}
    assert set(failed) == {"class-lm-clusters", "voting"}
    assert all("which language=generic lacks" in error for error in failed.values())


@pytest.mark.parametrize(
    ("experiment", "overrides", "published"),
    [
        ("degraaf", ["corpus=en-ewt"], "93.9"),
        (
            "ostrogonac",
            ["corpus=sr-set", "analyser.max_sentences=150", "dataset=same-class", "model=class-lm"],
            "traces",
        ),
        ("kim", ["corpus=en-gum", "model=kim-window,dependency-cooccurrence", "protocol=ours"], "86"),
        ("zribi", ["corpus=ar-pud", "model=rare-lemma,voting-paper", "protocol=ours", "errors=realword"], "86.5"),
        (
            "sorokin",
            [
                "corpus=ru-taiga",
                "dataset=ru-spellrueval",
                "model=reranker-baseline,reranker-morphology,reranker-prepositions",
            ],
            "84.9",
        ),
    ],
)
def test_each_experiment_prints_its_paper(data, tmp_path, capsys, experiment, overrides, published):
    run_records(tmp_path, f"data={data}", f"experiment={experiment}", "lexicon=corpus", *SMALL, *overrides)
    assert published in capsys.readouterr().out.partition("Beside ")[2]
