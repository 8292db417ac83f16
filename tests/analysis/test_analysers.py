import random
import sys

import pytest
import spacy
from ufal import udpipe

from helpers import TOPICS, analyser, conllu, corpus, language, toy_corpus, toy_documents, toy_sentence, training
from spellbench.analysis.affixes import AffixRules
from spellbench.analysis.analysed import AnalysedText
from spellbench.analysis.crf import CrfTagger
from spellbench.analysis.lexicons import LexiconSources
from spellbench.analysis.pipelines import Spacy, UDPipe
from spellbench.analysis.russian import Pymorphy
from spellbench.baselines.dependency_cooccurrence import Relations
from spellbench.data.copies import sentence_key
from spellbench.data.encoded import EncodedText
from spellbench.exceptions import InputError

TAGS = ["DET", "NOUN", "VERB", "DET", "ADJ", "NOUN", "ADP", "DET", "ADJ", "NOUN", "ADV", "PUNCT"]
HEADS = [2, 3, 0, 6, 6, 3, 10, 10, 10, 6, 3, 3]
PROBE = "The cook serves the warm bread with a sweet cake today."


def analyse(using, text):
    return using.analyse([using.language.sentence(text)])[0]


@pytest.mark.parametrize(
    ("code", "text", "expected"),
    [
        ("en", "The children ate 3 cakes in Paris.", [("child", "NOUN"), ("eat", "VERB"), ("cake", "NOUN")]),
        ("ru", "Дети ели вкусные пироги в Москве.", [("ребенок", "NOUN"), None, ("вкусный", "ADJ"), ("пирог", "NOUN")]),
        ("sr", "Она је користила кућне љубимце.", [("koristiti", "VERB"), ("kućni", "ADJ"), ("ljubimac", "NOUN")]),
        ("ar", "يقول في الأعوام", [("قال", "VERB"), ("عام", "NOUN")]),
        ("ko", "나는 사과를 먹었다.", [("사과", "NOUN"), ("먹", "VERB")]),
    ],
)
def test_content_words_of_each_language(code, text, expected):
    found = [(a.lemma, a.pos) for a in analyse(analyser(code), text) if a.is_content]
    assert [wanted and got for got, wanted in zip(found, expected, strict=True)] == expected


@pytest.mark.parametrize(
    ("code", "same", "other"),
    [
        ("en", "cakes goats", "cake"),
        ("ru", "книгу собаку", "книгой"),
        ("sr", "kuću ženu", "kućom"),
        ("ko", "사과를 책을", "책이"),
    ],
)
def test_morphological_classes(code, same, other):
    first, second, third = (analyse(analyser(code), word)[0].tag for word in [*same.split(), other])
    assert first == second != third


def test_the_generic_language_takes_frequent_words_as_function_words():
    generic = AffixRules(language("generic"))
    generic.learn(corpus(toy_corpus().texts(), "generic"), ())
    assert [a.is_content for a in analyse(generic, "the cake")] == [False, True]
    with pytest.raises(InputError, match="needs parts of speech"):
        generic.require_tagger("this")


def test_a_missing_extra_names_its_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "pymorphy3", None)
    with pytest.raises(InputError, match=r'pip install .*"\.\[ru\]"'):
        Pymorphy(language("ru"))


@pytest.fixture(scope="module")
def treebank(tmp_path_factory):
    rng, rows = random.Random(0), []
    for text in [PROBE, *(toy_sentence(rng) for _ in range(80))]:
        words = zip(text.replace(".", " .").split(), TAGS, HEADS, strict=True)
        rows += [f"{at} {w} {w.lower().removesuffix('s')} {tag} {head}" for at, (w, tag, head) in enumerate(words, 1)]
        rows.append("")
    path = tmp_path_factory.mktemp("treebank") / "toy.conllu"
    path.write_text(conllu(*rows))
    return path


def test_a_tagger_learns_from_conllu_but_not_from_withheld_sentences(treebank):
    tagger = CrfTagger(language(), treebank=str(treebank))
    tagger.learn(toy_corpus(), {sentence_key(PROBE, language())})
    assert [a.pos for a in analyse(tagger, PROBE)] == TAGS
    assert analyse(tagger, PROBE)[2].lemma == "serve"
    assert len(tagger.inputs[0]) == 80
    with pytest.raises(InputError, match=r"analyser\.treebank"):
        CrfTagger(language()).learn(toy_corpus(), ())


def check_pipeline(pipeline):
    assert [a.pos for a in analyse(pipeline, PROBE)] == TAGS
    assert pipeline.parse([language().sentence(PROBE)]) == [[head - 1 for head in HEADS]]
    assert corpus([PROBE]).derive(Relations, analyser=pipeline).sources == {"parser": 1}


def test_a_users_udpipe_model(treebank, tmp_path):
    reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    rows = [line.split("\t") for line in treebank.read_text().split("\n")]
    reader.setText(
        "\n".join("\t".join([*r[:7], "dep" if r[6] != "0" else "root", *r[8:]]) if r[0] else "" for r in rows)
    )
    sentence = udpipe.Sentence()
    while reader.nextSentence(sentence):
        sentences.append(sentence)
        sentence = udpipe.Sentence()
    model = udpipe.Trainer.train(
        "morphodita_parsito", sentences, udpipe.Sentences(), "none", "iterations=2", "iterations=3;hidden_layer=30"
    )
    (tmp_path / "toy.udpipe").write_bytes(
        model if isinstance(model, bytes) else model.encode("utf-8", "surrogateescape")
    )
    check_pipeline(UDPipe(language(), path=str(tmp_path / "toy.udpipe")))
    with pytest.raises(InputError, match="not a UDPipe"):
        UDPipe(language(), path=str(treebank))


def test_a_users_spacy_model(tmp_path):
    spacy.util.fix_random_seed(0)
    pipeline = spacy.blank("en")
    pipeline.add_pipe("morphologizer")
    pipeline.add_pipe("parser", config={"min_action_freq": 1})
    gold = {
        "pos": TAGS,
        "heads": [head - 1 if head else 2 for head in HEADS],
        "deps": ["dep" if h else "ROOT" for h in HEADS],
    }
    examples = [spacy.training.Example.from_dict(pipeline.make_doc(PROBE), gold)]
    pipeline.initialize(lambda: examples)
    for _ in range(40):
        pipeline.update(examples)
    pipeline.to_disk(tmp_path)
    check_pipeline(Spacy(language(), model=str(tmp_path)))


def test_hunspell_and_word_lists_widen_the_lexicon(tmp_path):
    (tmp_path / "x.aff").write_text("SET UTF-8\nSFX S Y 1\nSFX S 0 s .\n")
    (tmp_path / "x.dic").write_text("2\nzebra/S\nParis\n")
    (tmp_path / "list.txt").write_text("Okapi 12\n")
    sources = LexiconSources(min_count=2, hunspell=str(tmp_path / "x.dic"), word_lists=[str(tmp_path / "list.txt")])
    lexicon = sources.lexicon(corpus(["the zebras and the zebrax"]), analyser)
    assert set(lexicon.forms) == {"the", "zebras", "zebra", "paris", "okapi"}
    assert lexicon.frequencies.min() > 0


def test_wordfreq_adds_words_but_not_its_misspellings():
    lexicon = LexiconSources(wordfreq=True).lexicon(toy_corpus(), analyser)
    assert all(word in lexicon for word in ["necessary", "hippopotamus", *TOPICS[0][3].split()])
    assert "hippopotamus" not in training().lexicon
    assert "becuase" not in lexicon


def test_analysing_each_form_once_gives_what_analysing_every_sentence_does():
    texts = ['"Cook, the cook said, is No. 3 at www.cook.org.', "... ?", "THE Cook's Bill can't bill The Cook", "Bill"]
    text = corpus([*texts, *toy_documents(count=1)[0].texts])
    found = text.derive(AnalysedText, analyser=analyser())
    columns = zip(found.lemma_ids, found.pos_ids, found.tag_ids, found.is_content, strict=True)
    tokens = [(found.lemmas[a], found.parts_of_speech[b], found.tags[c], content) for a, b, c, content in columns]
    assert tokens == [analysis for row in analyser().analyse(list(text.sentences())) for analysis in row]
    encoded = text.derive(EncodedText)
    assert [tokens[found.typical_token[encoded.index[form]]][1] for form in ("bill", "cook")] == ["NOUN", "NOUN"]
