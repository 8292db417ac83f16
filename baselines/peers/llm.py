"""`llm`: a chat model behind any OpenAI-compatible endpoint."""

import math
from collections import Counter
from random import Random
from typing import Annotated, Any

from spellbench.exceptions import InputError, ModelError
from spellbench.extras import require_extra
from spellbench.model import Training
from spellbench.settings import REQUIRED, Auto, Count, CountOrZero, Share, Text, between, setting

from .chat_answers import CHATTER, CUT_OFF, REFUSED, UNRELATED, answer_of, without_thinking
from .chat_client import ChatClient, Endpoint
from .chat_replies import OVERFLOW, Reply
from .endpoints import Concurrency, ask_each
from .rewriting import Rewriter

PROMPT = (
    "Correct the spelling errors in the user's sentence, including real words that stand in the place of another word. "
    "Change nothing else. Answer with the sentence alone, in its own language. If it has no error, repeat it."
)
_COUNTS = ("prompt_tokens", "completion_tokens", REFUSED, CUT_OFF, UNRELATED, CHATTER)
_SPARE_TOKENS, _BYTES_FOR_EACH_TOKEN = 32, 2  # twice what an English sentence needs, and enough for other scripts


class ChatSettings(Endpoint):
    model: Text = setting(REQUIRED, "as the endpoint calls it")
    prompt: Text | None = setting(None, 'the system message; null is spellbench\'s own, and "" sends none')
    shots: CountOrZero = setting(0, "examples from the tuning pairs, drawn with the run's seed")
    temperature: Annotated[float, between(0)] | None = setting(0.0, "null leaves it to the endpoint")
    max_tokens: Count | Auto | None = setting("auto", "auto is about twice the sentence, and null is no limit")
    max_cut_off: Share = setting(0.1, "the share of replies that may be cut off before the cell fails")
    options: dict[str, Any] | None = setting(
        {}, "further fields of the request", "a mapping, as in +model.options.top_p=0.9"
    )
    concurrency: Concurrency = setting(4, "the requests at a time")


class ChatModel(Rewriter):
    settings: ChatSettings
    batch_size = None  # so that the requests of one batch never wait for the slowest of the last

    def set_up(self) -> None:
        self.settings.key()
        require_extra("openai", "llm")

    def fit(self, training: Training) -> None:
        if self.settings.shots > len(training.tuning):
            raise InputError(
                f"model.shots={self.settings.shots}, but this set has only {len(training.tuning)} tuning pairs"
            )
        training.uses_weights(self.settings.model)
        prompt = PROMPT if self.settings.prompt is None else self.settings.prompt
        self._opening = [{"role": "system", "content": prompt}] if prompt else []
        for example in Random(training.seed).sample(training.tuning, self.settings.shots):
            self._opening.append({"role": "user", "content": example.sentence.text})
            self._opening.append({"role": "assistant", "content": example.target})
        self._client, self._usage = ChatClient(self.settings), training.usage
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
        allowed = math.ceil(self.settings.max_cut_off * len(texts))

        def ask(text: str) -> Reply:
            reply = self._reply_to(text)
            if reply.is_cut_off:
                cut_off.append(reply)
                if len(cut_off) > allowed:
                    raise ModelError(
                        f"more than {allowed} of {len(texts)} replies are cut off "
                        f"(model.max_cut_off={self.settings.max_cut_off}); {self._advice_on(cut_off)}"
                    )
            return reply

        return ask_each(ask, texts, self.settings.concurrency, self.settings.model)

    def _advice_on(self, cut_off: list[Reply]) -> str:
        if 2 * sum(reply.finish == OVERFLOW for reply in cut_off) > len(cut_off):
            return "the requests do not fit the server's context: enlarge it, or lower model.shots or model.max_tokens"
        if self.settings.max_tokens is None:
            return "the server's own limit or context is too small: enlarge it, or give model.max_tokens a large number"
        return f"raise model.max_tokens={self.settings.max_tokens}, or set it to null, as a reasoning model needs"

    def _reply_to(self, text: str) -> Reply:
        enough = _SPARE_TOKENS + len(text.encode(errors="replace")) // _BYTES_FOR_EACH_TOKEN
        request = {
            "model": self.settings.model,
            "messages": [*self._opening, {"role": "user", "content": text}],
            "temperature": self.settings.temperature,
            "max_tokens": enough if self.settings.max_tokens == "auto" else self.settings.max_tokens,
            "extra_body": self.settings.options or None,
        }
        return self._client.reply_to({key: value for key, value in request.items() if value is not None})
