"""`languagetool`: a LanguageTool server, through version 2 of its HTTP API."""

import json
import time
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from spellbench.exceptions import ModelError
from spellbench.model import Finding, Model, Training
from spellbench.text.sentences import Sentence
from spellbench.validation import check_choice, check_names, check_number

from .endpoints import OutageError, ask_each, checked_address, in_short, read_until, status_error, with_retries
from .word_checker import MOST_SUGGESTIONS

_VARIANTS = {"en": "en-US", "ru": "ru-RU", "de": "de-DE", "pt": "pt-PT"}  # with no variant it may not check spelling


class LanguageTool(Model):
    threshold = 0.0
    verbatim = True
    batch_size = None

    def __init__(
        self,
        base_url: str = "http://localhost:8081",
        language: str | None = None,
        ignore: Sequence[str] = (),
        level: str = "default",
        concurrency: int = 2,
        timeout: float = 60,
        retries: int = 3,
        pretrained: bool = False,
    ) -> None:
        check_number("model.concurrency", concurrency, 1, 256, whole=True)
        check_number("model.timeout", timeout, 0.001)
        check_number("model.retries", retries, 0, whole=True)
        self._url = checked_address(base_url).removesuffix("/check").removesuffix("/v2") + "/v2/check"
        self._fields = {"level": check_choice("model.level", level, ["default", "picky"])}
        if ignored := check_names("model.ignore", ignore):
            self._fields["disabledCategories"] = ",".join(ignored)
        self._language, self._pretrained = language, pretrained
        self._concurrency, self._timeout, self._retries = concurrency, timeout, retries

    def fit(self, training: Training) -> None:
        code = training.language.code
        self._fields["language"], self._notes = str(self._language or _VARIANTS.get(code, code)), training.notes
        training.uses_word_list("LanguageTool's dictionaries and rules")
        if self._pretrained:
            training.uses_weights("LanguageTool's n-grams")

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        texts = [sentence.text for sentence in sentences]
        found = ask_each(self._findings, list(filter(str.strip, texts)), self._concurrency, "LanguageTool")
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
            return with_retries(lambda: self._attempt(text), self._retries, self._timeout, self._url)
        except ModelError as error:
            raise ModelError(f"{self._url}: {error}") from error

    def _attempt(self, text: str) -> Any:
        import requests

        fields, deadline = self._fields | {"text": text}, time.monotonic() + self._timeout
        try:
            with requests.post(self._url, fields, timeout=self._timeout, stream=True) as response:
                content = read_until(deadline, response.iter_content(1 << 10))
        except requests.ReadTimeout as error:
            raise TimeoutError from error
        except requests.RequestException as error:
            raise OutageError("cannot be reached; start a server, or set model.base_url") from error
        if response.status_code != 200:
            raise status_error(response.status_code, in_short(content.decode(errors="replace")), response.headers)
        return json.loads(content)
