"""`dependency-cooccurrence`: Kim and Kim, "Detection and Correction of Accidental Semantic Errors"."""

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from rapidfuzz.distance import OSA

from spellbench.analysis.analysed import AnalysedText
from spellbench.analysis.analyser import Analyser
from spellbench.data.conllu import ROOT, parse_rows, token_heads
from spellbench.data.corpus import Corpus
from spellbench.data.encoded import EncodedText
from spellbench.model import Finding, Training
from spellbench.settings import Count, CountOrZero, Settings, setting
from spellbench.storage.parts import Part
from spellbench.text.sentences import Sentence

from .shared.parts import Assembled, Parts
from .shared.topics.pair_table import PairTable

_TIE_BREAK = 1e-12
_REACH = 100  # content words on each side; only text without sentence ends has more


def abstract_relations(heads: Sequence[int], is_content: Sequence[bool]) -> tuple[list[tuple[int, int]], ...]:
    """The (head, dependent) positions of content words once function words are contracted: the immediate
    relations, and those that jump over one content word."""

    def content_head(position: int) -> int:
        for _ in heads:  # bounded, as a broken tree may have a cycle
            position = heads[position]
            if position == ROOT or is_content[position]:
                return position
        return ROOT

    above = {position: content_head(position) for position in range(len(heads)) if is_content[position]}
    immediate = [(head, dependent) for dependent, head in above.items() if head != ROOT]
    return immediate, [(above[head], dependent) for head, dependent in immediate if above[head] != ROOT]


@dataclass
class Relations(Part):
    immediate: np.ndarray  # rows of head lemma and dependent lemma
    skipping: np.ndarray
    sources: dict[str, int]  # how many sentences got their tree from where

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser) -> Self:
        text = corpus.derive(AnalysedText, analyser=analyser)
        found = array("q"), array("q")
        sources: dict[str, int] = {}
        starts = corpus.derive(EncodedText).offsets.tolist()
        for start, (source, heads) in zip(starts, _trees(corpus, analyser), strict=False):
            sources[source] = sources.get(source, 0) + 1
            is_content = text.is_content[start : start + len(heads)].tolist()
            for tokens, pairs in zip(found, abstract_relations(heads, is_content), strict=True):
                tokens.extend(start + position for pair in pairs for position in pair)
        immediate, skipping = (text.lemma_ids[np.array(tokens, dtype=np.int64)].reshape(-1, 2) for tokens in found)
        return cls(immediate, skipping, sources)


@dataclass
class RelationCounts(PairTable, Part):
    """Of pairs of lemmas."""


def _trees(corpus: Corpus, analyser: Analyser) -> Iterator[tuple[str, Sequence[int]]]:
    annotations = corpus.annotations()
    for batch in corpus.batches("reading trees"):
        gold = [rows and token_heads(s, parse_rows(rows)[1]) for s, rows in zip(batch, annotations, strict=False)]
        lacking = [sentence for sentence, heads in zip(batch, gold, strict=True) if not heads]
        parsed = iter(analyser.parse(lacking) if analyser.has_parser else ())
        for sentence, heads in zip(batch, gold, strict=True):
            if heads:
                yield "treebank", heads
            elif analyser.has_parser:
                yield "parser", next(parsed)
            else:
                yield "adjacency approximation", range(ROOT, len(sentence.tokens) - 1)


class DependencySettings(Settings):
    directed: bool = setting(False, "whether a relation tells its head from its dependent")
    skip_relations: bool = setting(True, "whether a relation may jump over one content word")
    relative_to: Literal["corpus", "word", "both-words"] = setting("corpus", "what a relation's count is divided by")
    corrector: Literal["lexicon", "window", "none"] = setting("lexicon", "where suggestions come from")
    window: CountOrZero = setting(20, "sentences on each side, for corrector=window")
    max_findings: Count | None = setting(1, "the most findings of a sentence")
    flag_unrelated: bool = setting(False, "whether to flag the words with nv = 0, in place of tuning a threshold")


class DependencyCooccurrence(Assembled):
    """A finding's score is minus the paper's `nv`."""

    settings: DependencySettings
    family = "co-occurrence"

    def set_up(self) -> None:
        self.corrects = self.settings.corrector != "none"
        self.threshold = 0.0 if self.settings.flag_unrelated else None  # only a word with nv = 0 reaches it

    def assemble(self, parts: Parts) -> None:
        self._analyser, self._lexicon, self._text = parts.analyser, parts.lexicon, parts.lemmas
        self._forms = parts.vocabulary.index
        self._pairs = pairs = parts.get("relations", RelationCounts, self._counted)
        self._as_first, self._as_second = (
            np.bincount(ids, pairs.counts, len(self._text.lemmas)).astype(np.int64)
            for ids in (pairs.first, pairs.second)
        )
        self._total = max(1, int(pairs.counts.sum()))

    def _counted(self, training: Training) -> RelationCounts:
        relations = training.corpus.derive(Relations, analyser=self._analyser)
        pairs = np.vstack([relations.immediate, *([relations.skipping] if self.settings.skip_relations else [])])
        if not self.settings.directed:
            pairs = np.vstack([pairs, pairs[:, ::-1]])
        sources = ", ".join(f"{source} ({count} sentences)" for source, count in relations.sources.items())
        training.notes.append(f"trees from: {sources}")
        return RelationCounts.from_pairs(*pairs.T)

    def normalised_values(self, words: np.ndarray, context: np.ndarray) -> np.ndarray:
        """`nv` of each of these lemmas among the other content lemmas of a sentence, a row for each."""
        first, second = np.maximum(self._as_first[words], 1)[:, None], np.maximum(self._as_second[context], 1)
        divisors = {"corpus": self._total, "word": first, "both-words": first * second}
        relative = self._pairs.look_up(words[:, None], context) / divisors[self.settings.relative_to]
        return relative.sum(axis=1) / (context.shape[1] + 1)

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        analysed = self._analyser.analyse(sentences)
        content = [[at for at, analysis in enumerate(row) if analysis.is_content] for row in analysed]
        lemmas = [
            self._text.content_ids([row[at].lemma for at in positions])
            for row, positions in zip(analysed, content, strict=True)
        ]
        findings: list[list[Finding]] = []
        for row, sentence in enumerate(sentences):
            findings.append([])
            for score, number, context in self._suspects(lemmas[row]):
                position = content[row][number]
                options: dict[str, tuple[str, int]] = {}  # by form: its spelling and its lemma
                if self.settings.corrector == "lexicon":
                    options = self._from_lexicon(sentence.forms[position])
                elif self.settings.corrector == "window":
                    near = range(
                        max(0, row - self.settings.window), min(len(sentences), row + self.settings.window + 1)
                    )
                    options = {
                        sentences[other].forms[at]: (sentences[other].tokens[at].text.lower(), lemma)
                        for other in near
                        if sentences[other].document == sentence.document
                        for at, lemma in zip(content[other], lemmas[other].tolist(), strict=True)
                    }
                suggestions = self._nearest(sentence.forms[position], options, context)
                findings[-1].append(Finding.at(sentence, position, score, suggestions, "semantic"))
        return findings

    def _suspects(self, lemmas: np.ndarray) -> list[tuple[float, int, np.ndarray]]:
        size = min(len(lemmas), 2 * _REACH + 1)
        if size < 2:
            return []
        itself = np.arange(len(lemmas))[:, None]
        others = np.clip(itself - _REACH, 0, len(lemmas) - size) + np.arange(size - 1)
        context = lemmas[others + (others >= itself)]
        # Many words have no relation at all. That says most against the one that chance would have given the most.
        by_chance = np.log1p(self._as_first[lemmas] * np.where(context >= 0, self._as_second[context], 0).sum(axis=1))
        scores = _TIE_BREAK * by_chance - self.normalised_values(lemmas, context)
        # A word that the training text lacks is a matter for the dictionary, not an accidental real word.
        is_judged = scores >= 0 if self.settings.flag_unrelated else lemmas >= 0
        ranked = [number for number in np.argsort(-scores, kind="stable").tolist() if is_judged[number]]
        return [(scores[number], number, context[number]) for number in ranked[: self.settings.max_findings]]

    def _from_lexicon(self, form: str) -> dict[str, tuple[str, int]]:
        lexicon, options = self._lexicon, {}
        for word in lexicon.neighbours([form])[0].tolist():
            seen = self._forms.get(lexicon.forms[word])
            lemma = -1 if seen is None else int(self._text.usual_lemma[seen])
            options[lexicon.forms[word]] = (lexicon.spellings[word], lemma)
        return options

    def _nearest(self, typed: str, options: dict[str, tuple[str, int]], context: np.ndarray) -> list[str]:
        """By edit distance; equally near words by how well they fit, then by frequency."""
        to_letters = self._lexicon.language.writing.to_letters
        letters = to_letters(typed)
        distances = {form: OSA.distance(letters, to_letters(form)) for form in options if form != typed}
        least = min(distances.values(), default=0)
        nearest = [options[form] for form, distance in distances.items() if distance == least]
        lemmas = np.array([lemma for _, lemma in nearest], dtype=np.int64)
        fit = self.normalised_values(lemmas, context[None])
        return [nearest[at][0] for at in np.lexsort((-self._text.frequencies(lemmas), -fit))[:5]]
