"""The default model at full size. Fitting it takes half a minute, once for each process."""

import json

import pytest
from huggingface_hub import try_to_load_from_cache

from checkpoints import tiny_checkpoint
from helpers import config, language, run_records, toy_pairs, write_pairs
from spellbench import Checker, InputError, train
from spellbench.checking.negation import Negations
from spellbench.checking.slip_features import FEATURES
from spellbench.checking.slips import WEIGHTS
from spellbench.cli.main import main

MENDED = {
    "We recieved teh letter yesterdya.": "We received the letter yesterday.",
    "She hasnt called, and I cant wait.": "She hasn't called, and I can't wait.",
    "Theyve gone, so we dont know.": "They've gone, so we don't know.",
    "Yes, im sure of it.": "Yes, I'm sure of it.",
    "It’s late and he isnt here.": "It’s late and he isn’t here.",
    "He did'nt see the commitee's report.": "He didn't see the committee's report.",
    "Put it onthe table, atleast for now.": "Put it on the table, at least for now.",
    "That isa fine idea.": "That is a fine idea.",
    "She sat in the the garden.": "She sat in the garden.",
    "He gave it to the\nthe children.": "He gave it to\nthe children.",
    "We leave on Monday night.Then we rest.": "We leave on Monday night. Then we rest.",
    "Cats adn dogs, salt adn pepper, bread adn butter.": "Cats and dogs, salt and pepper, bread and butter.",
    'He wrote, "Teh boat has left."': 'He wrote, "The boat has left."',
    "Warning: Beleive nothing here.": "Warning: Believe nothing here.",
    "DIFFERNT rules hold here.": "DIFFERENT rules hold here.",
    "This one is much better then the other.": "This one is much better than the other.",
}
LEFT_ALONE = [
    "",
    "Yesterday Priya and Kwame Osei moved the backend to Kubernetes, and the smartphone app got faster.",
    "Run `pip instal teh` or call getUsr(), then open src/utlis.py and https://exmaple.org/teh.",
    "The frobber wraps each frobber in another frobber. She didn't mind the colour at all.",
    "It was a bona fide offer, and a naïve façade for the coup d'état.",
    "The ﬁrst ofﬁcer gave a namby-pamby answer.",
    "They signed the agree-\nment and the docu-\nments.",
    "Author: Kwame wrote it, and ENOENT goes to STDERR.",
    "The programme for the theatre is grey.",
    "She had had enough, and he knew that that was true.",
    "We memoize each subarray, and the parens stay.",
    "It stands for **S**ecurity **A**ssertion **M**arkup **L**anguage, and he wrote that [b]ecause of it.",
]
ONLY_REPORTED = [
    "A signal is sent once the write queue has been flushed.",
    "Nested blocks are indented to show where they belong.",
    "Values from the sign-up form are checked first, and these files form a module.",
]
EDITED = "The committee met in the morning, and the members agreed on a plan for the year.\n\n" * 150
OF_MARKUP = {
    "a.md": ("We {} it.\n\n```\nchown usr recieved\n```\n[a](recieved)\n"),
    "a.tex": ("``We {} it'' in $teh$~\\ref{{recieved}}.\n"),
    "a.html": ('<p class="recieved">We {} it.</p>'),
    "a.rst": ("We {} it::\n\n    recieved\n"),
}


def score_of(word, checker, text, name="a.md"):
    return next(found.score for found in checker.check(text, name) if found.word == word)


def test_the_default_model(tmp_path):
    checker = Checker()
    assert list(map(checker.fix, ONLY_REPORTED)) == ONLY_REPORTED
    assert {text: checker.fix(text) for text in MENDED} == MENDED
    assert {text: checker.check(text) for text in LEFT_ALONE} == {text: [] for text in LEFT_ALONE}
    for name, text in OF_MARKUP.items():
        assert checker.fix(text.format("recieved"), name) == text.format("received")
    eager = Checker(fix_threshold=0.5)
    for text in ['People type "recieved" and "the the" a lot.', "The style is cartoony.", "It is a for-profit firm."]:
        assert eager.fix(text) == text
    for text in ["A Guide to Differnt Kinds of Tea", "It is VERY IMPORTNAT to us.", "Status: Recieved"]:
        assert [found.is_sure for found in checker.check(text)] == [False]
    assert checker.fix("Take the $i$-th row.", "a.tex") == "Take the $i$-th row."
    [doubt] = checker.check("It was a peace of cake.")
    assert (doubt.word, doubt.suggestions[0], doubt.is_sure) == ("peace", "piece", False)

    rescored = Checker(rescorer=tiny_checkpoint(tmp_path, "llama", "bpe"))
    assert {found.word for found in rescored.check("We recieved teh letter.") if found.is_sure} >= {"recieved", "teh"}

    rash = Checker(threshold=0.001, fix_threshold=0.001)
    [negation] = [found for found in rash.check("We must leave right not.") if found.word == "not"]
    assert (negation.suggestions[0], negation.is_sure) == ("now", False)
    assert [found.suggestions[0] for found in rash.check("The dog lost it's ball.") if found.word == "it's"] == ["its"]


def test_the_whole_text_says_whether_a_non_word_is_a_slip():
    watchful, line = Checker(threshold=1e-6), "The tool keeps a list of the widgit that it has made."
    alone = score_of("widgit", watchful, line)
    assert score_of("widgit", watchful, f"{line}\n\n    widgit = 1") < alone
    assert score_of("widgit", watchful, f"{EDITED}{line}") < alone
    assert score_of("widgit", watchful, f"We recieved the leter becuase of an accidnet.\n\n{line}") > alone
    assert watchful.fix(f"{EDITED}We recieved the letter.") == f"{EDITED}We received the letter."


def test_the_output_says_once_what_the_flag_adds(tmp_path, capsys):
    for name in ("a.txt", "b.txt"):
        (tmp_path / name).write_text("We recieved it.")
    assert main(["check", str(tmp_path), "--json"]) == 0
    output, errors = capsys.readouterr()
    assert (len(json.loads(output)["files"]), errors.count("--pretrained")) == (2, 1)


def test_check_runs_as_a_system(tmp_path):
    pairs = list(MENDED.items())[:3]
    write_pairs(tmp_path / "set" / "test.tsv", [*pairs, ("It was a peace of cake.",) * 2])
    write_pairs(tmp_path / "set" / "train.tsv", pairs[:1])
    rows = run_records(
        tmp_path / "run", "model=check", "model.only_sure=false,true", f"dataset.path={tmp_path / 'set'}"
    )
    assert [(row["correct_edits"], row["proposed_edits"], len(row["pretrained"])) for row in rows] == [
        (7, 8, 1),
        (7, 7, 1),
    ]


def test_a_saved_one_pass_can_judge_the_real_words(tmp_path, toy_file):
    overrides = ["model=one-pass", "lexicon=corpus", f"corpus.path={toy_file}", "model.training_tokens=500"]
    overrides += [f"model.checkpoint={tiny_checkpoint(tmp_path / 'base', 'bert', 'words')}", "model.backend=torch"]
    saved = train([*overrides, "split.max_tuning=100", f"output={tmp_path / 'saved'}"])
    lent = Checker(saved, pretrained=True, threshold=1e-9)
    # The network is all but untrained, so which real words it doubts is chance. Only it calls them "real-word".
    wrong = [pair.source for pair in toy_pairs(["realword"], seed=9, count=40)]
    found = {f.word: f.kind for f in lent.check(" ".join([*wrong, "We recieved it."]))}
    assert found["recieved"] == "one-edit"
    assert "real-word" in found.values()


def test_a_pretrained_rescorer_finds_everyday_real_word_errors():
    name = "HuggingFaceTB/SmolLM2-135M-Instruct"
    if not isinstance(try_to_load_from_cache(name, "model.safetensors"), str):
        pytest.skip(f"needs the weights of {name}: hf download {name}")
    checker = Checker(rescorer=name)
    wrong = "It was a peace of cake. I would like to loose weight. He is taller then me. We left there bags at home."
    assert [found.suggestions[0] for found in checker.check(wrong)] == ["piece", "lose", "than", "their"]
    assert checker.fix("It was a peace of cake.") == "It was a piece of cake."
    assert checker.check("They made peace, and then they went there with a loose plan.") == []


def test_with_the_flag_masked_lms_judge_the_real_words():
    node = config("model=mlm-everyday")["model"]
    for name, revision in ((node["checkpoint"], node["revision"]), (node["rough_checkpoint"], node["rough_revision"])):
        if not isinstance(try_to_load_from_cache(name, "model.safetensors", revision=revision), str):
            pytest.skip(f"needs the weights of {name}: python scripts/get_test_weights.py")
    checker = Checker(pretrained=True)
    wrong = "I went out to by some bread. Please right me a letter. We must insure that it works. He left his bag hear."
    assert [found.suggestions[0] for found in checker.check(wrong)] == ["buy", "write", "ensure", "here"]
    assert (
        checker.fix("We recieved it, and went out to by some bread.")
        == "We received it, and went out to buy some bread."
    )
    assert [checker.check(text) for text in ONLY_REPORTED] == [[]] * len(ONLY_REPORTED)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"overrides": ["language=ru"]}, "is for English"),
        ({"rescorer": "some/model"}, "takes no --rescorer"),
        ({"model": "trigram"}, "--pretrained takes as --model only a saved one"),
    ],
)
def test_what_the_flag_cannot_go_with_is_told_at_once(settings, message):
    with pytest.raises(InputError, match=message):
        Checker(**settings, pretrained=True)


def test_the_shipped_weights_of_slips_are_those_of_todays_features():
    assert list(json.loads(WEIGHTS.read_bytes())) == [*FEATURES, "rate-of-slips"]


@pytest.mark.parametrize(
    ("typed", "suggestion", "is_known", "changes"),
    [
        ("hasnt", "has", False, True),
        ("hasnt", "hasn't", False, False),
        ("woudn't", "wouldn't", False, False),
        ("can't", "can", True, True),
        ("not", "now", True, True),
        ("now", "not", True, True),
        ("nto", "to", False, True),
        ("nto", "not", False, False),
        ("unfair", "fair", True, True),
        ("teh", "the", False, False),
    ],
)
def test_a_fix_that_may_drop_or_add_a_negation_is_told_apart(typed, suggestion, is_known, changes):
    assert Negations(language()).may_change_sense(typed, suggestion, is_known) == changes
