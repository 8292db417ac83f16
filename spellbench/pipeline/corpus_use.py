"""Whether a cell's model reads the training text. If not, the cell needs a corpus only to generate errors in."""

from contextlib import suppress

from ..analysis.lexicons import LexiconSources
from ..config.instantiating import Config
from ..exceptions import InputError
from ..languages.language import Language
from ..model import Model
from ..saving.loading import language_config
from .corpora import is_english_in_other_language
from .fitting import new_model
from .inputs import READS_CORPUS, TUNES, is_generated
from .protocols import trains_on_test_text
from .saved import SavedModel


def with_corpus_use(config: Config) -> Config:
    """The config with what its model says of itself, so that no other process needs to make the model to know."""
    with suppress(InputError):  # its files may still have to be downloaded, and the preflight tells any other fault
        model = new_model(config["model"])
        if isinstance(model, SavedModel):
            own = {} if is_generated(config) else {"language": language_config(model.folder, model.record)}
            return config | own | {READS_CORPUS: False, TUNES: False}
        if model.reads_corpus is None and config["corpus_is_default"] and is_english_in_other_language(config):
            # The words of that corpus would be no lexicon for this language.
            config = config | {"lexicon": config["lexicon"] | {"wordfreq": True}}
        if not _reads_corpus(model, config):
            return config | {READS_CORPUS: False}
    return config


def _reads_corpus(model: Model, config: Config) -> bool:
    if model.reads_corpus is not None:
        return bool(model.reads_corpus) or trains_on_test_text(config)
    has_words = LexiconSources(**config["lexicon"]).has_words_without_corpus(Language(**config["language"]))
    trains_tagger = config["analyser"].get("treebank", "") is None
    is_wanted = not config["corpus_is_default"] or trains_on_test_text(config)
    return is_wanted or is_generated(config) or not has_words or trains_tagger
