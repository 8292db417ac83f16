"""The commands, code and links of the manual."""

import os
import re
import shlex
import subprocess
from importlib.util import find_spec

import pytest

from checkpoints import tiny_checkpoint, tiny_seq2seq
from helpers import (
    ROOT,
    SPELLBENCH,
    config,
    records_in,
    toy_corpus,
    toy_documents,
    toy_pairs,
    toy_text,
    write_files,
    write_pairs,
)
from repositories import with_errors
from spellbench.baselines.neural.loading.hub import is_cached
from spellbench.baselines.neural.settings import Pretrained
from spellbench.baselines.shared.ngram.arpa import write_arpa
from spellbench.baselines.shared.ngram.estimation import KneserNey
from spellbench.checking import setup
from spellbench.cli.main import main
from spellbench.data import corpus_sources
from spellbench.sweep import runner

PAGES = {
    str(page.relative_to(ROOT)): page.read_text(encoding="utf-8")
    for page in [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md"))]
}
TUTORIAL = "docs/adding-a-model.md"
WITH_OWN_TEST = ("docs/tutorial.md", "docs/adding-a-scorer.md")
# These need the hub, a cluster or many minutes. They stop once every cell's settings and files have been checked.
ONLY_CHECKED = re.compile(
    r"experiment=|hydra/launcher|cascade|--rescorer|train corpus=en-wiki|one-pass|language=ru|^spellbench run$"
    r"|model=llm|model=languagetool|verify --(dataset|pick)|data get --all"
)
STAND_INS = {
    "ARPA": lambda path: write_arpa(toy_corpus().derive(KneserNey, order=2), path),
    "CLONE": lambda path: with_errors(path, "barn", "shed", "tower"),
    "ENCODER": lambda path: tiny_checkpoint(path, "bert", "words", headless=True),
    "T5": lambda path: tiny_seq2seq(path, "t5"),
}
NEEDS_PACKAGE = {"model=kenlm": "kenlm", "hydra/sweeper=optuna": "optuna"}
QUICKLY = {"spellbench train": ["network.training_tokens=3000"], "spellbench run": ["isolate=false"]}


class Checked(BaseException):
    pass


def blocks(page, language=""):
    return [text for kind, text in re.findall(r"^```(\w*)\n(.*?)^```", PAGES[page], re.M | re.S) if kind == language]


def commands(page):
    lines = (line.removeprefix("$ ") for block in blocks(page) for line in block.replace("\\\n", "").splitlines())
    return [shlex.split(line, comments=True) for line in lines if line.startswith("spellbench ")]


def files(page):
    named = (re.match(r"# (mine/\S+)\n(.*)", text, re.S) for text in blocks(page, "python") + blocks(page, "yaml"))
    return dict(found.groups() for found in named if found)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if (commands(page) or blocks(page, "python")) and page not in WITH_OWN_TEST]
)
def test_a_pages_commands_and_code_run_on_a_toy_corpus(page, tmp_path, monkeypatch, request):
    pairs = toy_pairs(["realword", "nonword"], seed=5, count=20)
    sources, targets = ("\n".join(pair[side] for pair in pairs) for side in (2, 3))
    texts = {"TEXT": toy_text(), "S": sources, "T": targets, "P": targets, "letter.txt": sources, "письмо.txt": "да"}
    monkeypatch.chdir(write_files(tmp_path, texts | files(page) | {"README.md": PAGES["README.md"]}))
    write_pairs(tmp_path / "PAIRS" / "test.tsv", pairs)
    if re.search("sorokin|dataset.en-|corpus=en-wiki|data get|download=", " ".join(blocks(page))):
        monkeypatch.setenv("SPELLBENCH_DATA", str(request.getfixturevalue("data")))
    monkeypatch.setenv("SPELLBENCH_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(corpus_sources, "sotu", lambda language: iter(toy_documents()))

    def stop(*_):
        raise Checked

    lacking = []
    for words in commands(page)[2 if page == TUTORIAL else 0 :]:
        if needed := [package for word, package in NEEDS_PACKAGE.items() if word in words and not find_spec(package)]:
            lacking += needed
            continue
        for name in STAND_INS.keys() & {word.rpartition("=")[2] for word in words}:
            STAND_INS[name](tmp_path / name)
        with monkeypatch.context() as patch, (tmp_path / "letter.txt").open() as letter:
            patch.setattr("sys.stdin", letter)
            arguments = words[1 : words.index("<") if "<" in words else None]
            is_saving = words[1] == "train" and words[2].startswith("model=")
            arguments += [] if is_saving else QUICKLY.get(" ".join(words[:2]), [])
            if ONLY_CHECKED.search(" ".join(words)):
                patch.setattr(runner, "choose_folder", stop)
                patch.setattr("spellbench.commands.train_network.open_corpus", stop)
                patch.setattr("spellbench.commands.train.load_inputs", stop)
                patch.setattr(setup, "load_inputs", stop)
                patch.setattr("spellbench.download.getting.get", stop)
                patch.setattr(setup, "untuned_inputs", stop)
                with pytest.raises(Checked):
                    main(arguments)
            else:
                assert main(arguments) == 0, words
    for code in blocks(page, "python"):
        exec(code, {})
    if lacking:
        pytest.skip(f"the commands that need {lacking[0]} were not run, as it is not installed")


def test_the_tutorial_reaches_the_leaderboard_from_outside_the_checkout(tmp_path):
    assert sum(len(text.splitlines()) for text in files(TUTORIAL).values()) <= 25
    write_files(tmp_path, files(TUTORIAL))
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    for words in commands(TUTORIAL)[:2]:
        done = subprocess.run([*SPELLBENCH, *words[1:]], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
    ranked = re.findall(r"^\d+=? +(\S+)", done.stdout, re.M)
    assert ranked.index("trigram") < ranked.index("unknown") < ranked.index("identity")


def test_a_short_scorer_gets_a_row_beside_the_three_families(tmp_path, toy):
    page = "docs/adding-a-scorer.md"
    assert len(files(page)["mine/pairs.py"].splitlines()) < 20
    write_files(tmp_path, files(page))
    conform, run = commands(page)
    small = [*toy, "dataset=realword", "split.max_tuning=150", "split.max_test=60"]
    conform += [f"--set={line}" for line in toy]
    run = [word for word in run if not word.startswith("dataset=")] + small
    model = config("model=mlm")["model"]
    if not is_cached(Pretrained(checkpoint=model["checkpoint"], revision=model["revision"])):
        pytest.skip(f"needs {model['checkpoint']} in the hub's cache: run scripts/get_test_weights.py")
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    for words in (conform, run):
        done = subprocess.run([*SPELLBENCH, *words[1:]], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
    rows = records_in(tmp_path / "RUN")
    assert [row["model"] for row in rows] == ["pairs", "ngram", "cooccurrence", "masked-lm-distilroberta"]
    assert all(re.search(rf"^{row['model']} ", done.stdout, re.M) and row["correction"]["f1"] > 0.3 for row in rows)
    assert "Unequal prefilter: shortlist=32 doubt=0.03 (masked-lm-distilroberta); " in done.stdout
    assert main(["compare", f"{tmp_path / 'RUN'}:pairs", f"{tmp_path / 'RUN'}:masked-lm"]) == 0


def test_the_tutorial_shows_real_output(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for words in commands("docs/tutorial.md"):
        assert main([*words[1:], *QUICKLY.get(" ".join(words[:2]), [])]) == 0

    def without_costs(text):
        return [re.sub(r"( +[\d.]+){3} +(?=\()", " ", line).split() for line in text.splitlines() if "--" not in line]

    printed = without_costs(capsys.readouterr().out)
    shown = [line for block in blocks("docs/tutorial.md", "text") for line in without_costs(block)]
    assert len(shown) > 15
    assert [line for line in shown if line not in printed] == []


def test_the_manual_stays_short():
    words = {page: len(text.split()) for page, text in PAGES.items()}  # as `wc -w` counts them
    assert words["README.md"] <= 800
    assert sum(words.values()) <= 22_000


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = (ROOT / page).parent / path if path else ROOT / page
        headings = re.findall(r"^#+ (.*)", target.read_bytes().decode(errors="ignore"), re.M)
        assert anchor in ["", *(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)]
