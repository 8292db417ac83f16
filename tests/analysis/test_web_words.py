import wordfreq

from spellbench.analysis.web_words import web_frequencies


def test_frequencies_are_those_of_wordfreq():
    listed = wordfreq.get_frequency_dict("de", "small")
    asked = [*list(listed)[::7], min(listed), max(listed), "", "qqqq", "\U0010ffff", "\ud800", "größ"]
    assert list(map(web_frequencies("de", "small"), asked)) == [listed.get(word, 0) for word in asked]
