"""`languagetool`: a LanguageTool server, through version 2 of its HTTP API."""

import json
import time
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, Literal

from spellbench.exceptions import ModelError
from spellbench.model import Finding, Model, Training
from spellbench.settings import Configured, CountOrZero, Seconds, Settings, Text, setting
from spellbench.text.sentences import Sentence

from .endpoints import Address, Concurrency, OutageError, ask_each, in_short, read_until, status_error, with_retries
from .word_checker import MOST_SUGGESTIONS

_VARIANTS = {"en": "en-US", "ru": "ru-RU", "de": "de-DE", "pt": "pt-PT"}  # with no variant it may not check spelling
_NOT_ERRORS = ["CASING", "PUNCTUATION", "REDUNDANCY", "STYLE", "TYPOGRAPHY"]  # in any set of ours


class LanguageToolSettings(Settings):
    base_url: Address = setting("http://localhost:8081", "the server's address")
    language: Text | None = setting(None, "its own code, such as en-GB; null follows the run's language")
    ignore: list[str] = setting(_NOT_ERRORS, "the categories of rules that are not counted as errors; [] counts all")
    level: Literal["default", "picky"] = setting("default", "picky turns on further rules")
    concurrency: Concurrency = setting(2, "the requests at a time")
    timeout: Seconds = setting(60, "seconds for each request")
    retries: CountOrZero = setting(3, "of a request that fails")
    pretrained: bool = setting(False, "true declares that the server has n-gram data, and ranks it as pretrained")


class LanguageTool(Configured, Model):
    settings: LanguageToolSettings
    threshold = 0.0
    verbatim = True
    batch_size = None
    reads_corpus = False

    def fit(self, training: Training) -> None:
        settings, code = self.settings, training.language.code
        self._url = settings.base_url.removesuffix("/check").removesuffix("/v2") + "/v2/check"
        self._fields = {"level": settings.level, "language": settings.language or _VARIANTS.get(code, code)}
        if settings.ignore:
            self._fields["disabledCategories"] = ",".join(settings.ignore)
        self._notes = training.notes
        training.uses_word_list("LanguageTool's dictionaries and rules")
        if self.settings.pretrained:
            training.uses_weights("LanguageTool's n-grams")

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        texts = [sentence.text for sentence in sentences]
        found = ask_each(self._findings, list(filter(str.strip, texts)), self.settings.concurrency, "LanguageTool")
        return [list(found.get(text, ())) for text in texts]

    def _findings(self, text: str) -> list[Finding]:
        # Java counts in UTF-16, where a character beyond U+FFFF takes two units.
        units = accumulate((2 if ord(character) > 0xFFFF else 1 for character in text), initial=0)
        place = {unit: at for at, unit in enumerate(units)}
        try:
            answer = self._answer(text)
            if answer.get("warnings", {}).get("incompleteResults"):
                raise ModelError(f"{self._url}: it ran out of time on {text!r:.80}; raise its maxCheckTimeMillis")
            version = f"LanguageTool {answer.get('software', {}).get('version', 'of an unknown version')}"
            if version not in self._notes:
                self._notes.append(version)
            return [
                Finding(
                    place[match["offset"]],
                    place[match["offset"] + match["length"]],
                    1.0,
                    tuple(item["value"] for item in match.get("replacements", [])[:MOST_SUGGESTIONS]),
                    match.get("rule", {}).get("category", {}).get("id", ""),
                )
                for match in answer["matches"]
            ]
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise ModelError(f"{self._url}: its answer on {text!r:.80} is not one of LanguageTool's") from error

    def _answer(self, text: str) -> Any:
        try:
            return with_retries(lambda: self._attempt(text), self.settings.retries, self.settings.timeout, self._url)
        except ModelError as error:
            raise ModelError(f"{self._url}: {error}") from error

    def _attempt(self, text: str) -> Any:
        import requests

        fields, deadline = self._fields | {"text": text}, time.monotonic() + self.settings.timeout
        try:
            with requests.post(self._url, fields, timeout=self.settings.timeout, stream=True) as response:
                content = read_until(deadline, response.iter_content(1 << 10))
        except requests.ReadTimeout as error:
            raise TimeoutError from error
        except requests.RequestException as error:
            raise OutageError("cannot be reached; start a server, or set model.base_url") from error
        if response.status_code != 200:
            raise status_error(response.status_code, in_short(content.decode(errors="replace")), response.headers)
        return json.loads(content)
