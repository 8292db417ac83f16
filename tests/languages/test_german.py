import pytest

from helpers import analyser, corpus, language
from spellbench.analysis.german import GermanRules
from spellbench.analysis.lexicons import LexiconSources
from spellbench.text.sentences import split_sentences


def test_an_ordinal_ends_no_sentence_but_a_year_does():
    text = "Er kam am 3. Mai bzw. Juni 1912. Im 19. Jahrhundert war es anders."
    assert split_sentences(text, language("de").abbreviations) == [text[:32], text[33:]]
    assert len(split_sentences("He was 19. Then he left.", language("en").abbreviations)) == 2


@pytest.mark.parametrize(
    ("word", "pos", "tag"),
    [
        ("Haus", "NOUN", "NOUN|base"),
        ("Straßen", "NOUN", "NOUN|en"),
        ("spielte", "VERB", "VERB|te"),
        ("gespielt", "VERB", "VERB|participle"),
        ("kleinem", "ADJ", "ADJ|em"),
        ("dass", "SCONJ", "SCONJ|dass"),
    ],
)
def test_the_tagger(word, pos, tag):
    tagger = GermanRules(language("de"))
    tagger.learn(corpus(["Das Haus ist alt."], "de"), ())  # the dictionary alone takes "haus" for a verb
    [[_, analysis]] = tagger.analyse([language("de").sentence(f"und {word}")])
    assert (analysis.pos, analysis.tag) == (pos, tag)


def test_the_wide_lexicon_keeps_the_sharp_s_that_wordfreq_loses(monkeypatch):
    monkeypatch.setattr("spellbench.analysis.lexicons._web_frequencies", lambda _: {"strasse": 1e-3, "fluss": 1e-3})
    lexicon = LexiconSources(wordfreq=True).lexicon(corpus(["Die Straße ist lang."], "de"), lambda: analyser("de"))
    assert [form in lexicon for form in ("straße", "strasse", "fluss")] == [True, False, True]


def test_a_name_is_a_word_with_a_capital_that_seldom_has_an_article():
    tagger = GermanRules(language("de"))
    tagger.learn(corpus(["Dort misst Peter einen Meter."] * 5, "de"), ())
    assert [tagger.read_word(form).pos for form in ("peter", "meter")] == ["PROPN", "NOUN"]
