"""`llm`: a chat model behind any OpenAI-compatible endpoint."""

import math
from collections import Counter
from random import Random
from typing import Any

from spellbench.exceptions import InputError, ModelError
from spellbench.extras import require_extra
from spellbench.model import Training
from spellbench.validation import check_number

from .chat_answers import CHATTER, CUT_OFF, REFUSED, UNRELATED, answer_of, without_thinking
from .chat_client import ChatClient, Endpoint
from .chat_replies import OVERFLOW, Reply
from .endpoints import ask_each
from .rewriting import Rewriter

PROMPT = (
    "Correct the spelling errors in the user's sentence, including real words that stand in the place of another word. "
    "Change nothing else. Answer with the sentence alone, in its own language. If it has no error, repeat it."
)
_COUNTS = ("prompt_tokens", "completion_tokens", REFUSED, CUT_OFF, UNRELATED, CHATTER)
_SPARE_TOKENS, _BYTES_FOR_EACH_TOKEN = 32, 2  # twice what an English sentence needs, and enough for other scripts


class ChatModel(Rewriter):
    batch_size = None  # so that the requests of one batch never wait for the slowest of the last

    def __init__(
        self,
        model: str,
        prompt: str | None = None,
        shots: int = 0,
        temperature: float | None = 0.0,
        max_tokens: int | str | None = "auto",
        options: dict[str, Any] | None = None,
        concurrency: int = 4,
        max_cut_off: float = 0.1,
        **endpoint: Any,
    ) -> None:
        check_number("model.shots", shots, 0, whole=True)
        check_number("model.temperature", temperature, 0, optional=True)
        if max_tokens != "auto":
            check_number("model.max_tokens", max_tokens, 1, whole=True, optional=True)
        check_number("model.concurrency", concurrency, 1, 256, whole=True)
        check_number("model.max_cut_off", max_cut_off, 0, 1)
        if not isinstance(options, dict | None):
            raise InputError("model.options holds further fields of the request, as in +model.options.top_p=0.9")
        self._endpoint = Endpoint(**endpoint)
        require_extra("openai", "llm")
        self._model, self._prompt, self._shots = str(model), PROMPT if prompt is None else str(prompt), shots
        self._temperature, self._max_tokens, self._options = temperature, max_tokens, options
        self._concurrency, self._max_cut_off = concurrency, max_cut_off

    def fit(self, training: Training) -> None:
        if self._shots > len(training.tuning):
            raise InputError(f"model.shots={self._shots}, but this set has only {len(training.tuning)} tuning pairs")
        training.uses_weights(self._model)
        self._opening = [{"role": "system", "content": self._prompt}] if self._prompt else []
        for example in Random(training.seed).sample(training.tuning, self._shots):
            self._opening.append({"role": "user", "content": example.sentence.text})
            self._opening.append({"role": "assistant", "content": example.target})
        self._client, self._usage = ChatClient(self._endpoint), training.usage
        self._counts = Counter(dict.fromkeys(_COUNTS, 0))

    def rewrite(self, texts: list[str]) -> list[str]:
        replies = self._replies_to(list(dict.fromkeys(filter(str.strip, texts))))
        answers = {text: answer_of(text, reply) for text, reply in replies.items()}
        for text in filter(str.strip, texts):
            if fault := answers[text].fault:
                self._counts[fault] += 1
            elif answers[text].sentence != without_thinking(text, replies[text].text):
                self._counts[CHATTER] += 1
        for reply in replies.values():
            self._counts.update(prompt_tokens=reply.prompt_tokens, completion_tokens=reply.completion_tokens)
        self._usage.update(requests=self._client.sent, cached_answers=self._client.reused, **self._counts)
        return [answers[text].sentence if text in answers else text for text in texts]

    def _replies_to(self, texts: list[str]) -> dict[str, Reply]:
        """It stops as soon as too many are cut off, so that no more are paid for."""
        cut_off: list[Reply] = []
        allowed = math.ceil(self._max_cut_off * len(texts))

        def ask(text: str) -> Reply:
            reply = self._reply_to(text)
            if reply.is_cut_off:
                cut_off.append(reply)
                if len(cut_off) > allowed:
                    raise ModelError(
                        f"more than {allowed} of {len(texts)} replies are cut off "
                        f"(model.max_cut_off={self._max_cut_off}); {self._advice_on(cut_off)}"
                    )
            return reply

        return ask_each(ask, texts, self._concurrency, self._model)

    def _advice_on(self, cut_off: list[Reply]) -> str:
        if 2 * sum(reply.finish == OVERFLOW for reply in cut_off) > len(cut_off):
            return "the requests do not fit the server's context: enlarge it, or lower model.shots or model.max_tokens"
        if self._max_tokens is None:
            return "the server's own limit or context is too small: enlarge it, or give model.max_tokens a large number"
        return f"raise model.max_tokens={self._max_tokens}, or set it to null, as a reasoning model needs"

    def _reply_to(self, text: str) -> Reply:
        enough = _SPARE_TOKENS + len(text.encode(errors="replace")) // _BYTES_FOR_EACH_TOKEN
        request = {
            "model": self._model,
            "messages": [*self._opening, {"role": "user", "content": text}],
            "temperature": self._temperature,
            "max_tokens": enough if self._max_tokens == "auto" else self._max_tokens,
            "extra_body": self._options or None,
        }
        return self._client.reply_to({key: value for key, value in request.items() if value is not None})
