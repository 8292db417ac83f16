"""Requests to an OpenAI-compatible chat endpoint. Each answer is kept on disk as soon as it arrives."""

import json
import os
import re
import time
from contextlib import suppress
from threading import Lock
from typing import Annotated, Any

from pydantic import BeforeValidator

from spellbench.exceptions import InputError, ModelError
from spellbench.extras import import_extra
from spellbench.settings import REQUIRED, CountOrZero, Seconds, Settings, setting
from spellbench.storage.cache import PAID_FOR, cache_folder
from spellbench.storage.digests import digest
from spellbench.text.files import write_atomically

from .chat_replies import FINISHES, Reply, message_of, reply_for_error, reply_in
from .endpoints import Address, OutageError, in_short, read_until, status_error, with_retries

FORMAT = 1
USUAL_KEY_VARIABLE = "OPENAI_API_KEY"
_NO_KEY = "no-key"  # the client insists on one, and a local server ignores it
_SHORTEST_SECRET = 8  # a placeholder such as "x" must not be blotted out of every answer


class Endpoint(Settings):
    """How to reach the model."""

    base_url: Address = setting(REQUIRED, "such as http://localhost:8080/v1")
    api_key_env: Annotated[str, BeforeValidator(str)] = setting(
        USUAL_KEY_VARIABLE, "the name of the variable that holds the key, never the key"
    )
    timeout: Seconds = setting(120, "seconds for each request and its whole reply")
    retries: CountOrZero = setting(5, "of a request that fails")
    max_requests: CountOrZero | None = setting(None, "for each cell, retries included")
    cache: bool = setting(True, "whether answers are kept, and never asked for again")

    def key(self) -> str:
        """No message repeats the variable's name either, in case the key itself was given for it."""
        key = os.environ.get(self.api_key_env, "").strip()
        if not key and self.api_key_env != USUAL_KEY_VARIABLE:
            raise InputError("model.api_key_env must name an environment variable that is set, and holds the key")
        if not re.fullmatch(r"[!-~]*", key):
            raise InputError(f"the key in ${self.api_key_env} has a space or a character that no key has")
        return key or _NO_KEY


class ChatClient:
    """`sent` counts the requests that left this process, retries too, and `reused` the answers from the cache."""

    def __init__(self, endpoint: Endpoint) -> None:
        self._endpoint, self._openai = endpoint, import_extra("openai", "llm")
        self.sent, self.reused, self._counting = 0, 0, Lock()
        self._client = self._openai.OpenAI(
            base_url=endpoint.base_url, api_key=endpoint.key(), timeout=endpoint.timeout, max_retries=0
        )

    def reply_to(self, request: dict[str, Any]) -> Reply:
        # The key has no digest of our code, so that an upgrade does not make anyone pay again.
        folder = cache_folder() / f"{PAID_FOR}-{digest([self._endpoint.base_url, request['model']])}"
        path = folder / f"{digest(request)}.json"
        if not self._endpoint.cache:
            return self._asked(request)
        with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):  # absent or damaged
            reply = Reply(**json.loads(path.read_bytes())["reply"])
            if _is_worth_keeping(reply, request):  # earlier releases kept failures too
                with self._counting:
                    self.reused += 1
                return reply._replace(finish=FINISHES[reply.finish.lower()])
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder}: cannot keep answers here ({error.strerror}); set SPELLBENCH_CACHE") from error
        reply = self._asked(request)
        if _is_worth_keeping(reply, request):
            write_atomically(path, json.dumps({"format": FORMAT, "reply": reply._asdict()}))
        return reply

    def _asked(self, request: dict[str, Any]) -> Reply:
        """An error is raised without its cause, which may quote the key."""
        endpoint = self._endpoint
        try:
            reply = with_retries(lambda: self._attempt(request), endpoint.retries, endpoint.timeout, endpoint.base_url)
            return reply._replace(text=self._without_key(reply.text))
        except ModelError as error:
            cause = str(error)
        kept = " (the answers so far are cached)" if endpoint.cache and self.sent > endpoint.retries + 1 else ""
        raise ModelError(f"{endpoint.base_url}: {cause}{kept}")

    def _attempt(self, request: dict[str, Any]) -> Reply:
        try:
            return reply_in(json.loads(self._body(request)))
        except self._openai.APIStatusError as error:
            if reply := reply_for_error(error.body, error.status_code):
                return reply
            said = in_short(self._without_key(message_of(error.body)))
            said += f"; check the key in ${self._endpoint.api_key_env}" if error.status_code in (401, 403) else ""
            raise status_error(error.status_code, said, error.response.headers) from None
        except OutageError as error:
            raise OutageError(in_short(self._without_key(str(error)))) from None
        except (self._openai.OpenAIError, ValueError, AttributeError, TypeError, LookupError):
            raise OutageError("its answer is not a chat completion; the address usually ends in /v1") from None

    def _body(self, request: dict[str, Any]) -> bytes:
        openai, deadline = self._openai, time.monotonic() + self._endpoint.timeout
        with self._counting:
            if self.sent == self._endpoint.max_requests:
                raise ModelError(f"model.max_requests={self.sent} is used up")
            self.sent += 1
        try:
            with self._client.chat.completions.with_streaming_response.create(**request) as response:
                try:
                    return read_until(deadline, response.iter_bytes())
                except Exception as error:  # of whichever HTTP library this version of the client uses
                    is_late = time.monotonic() > deadline
                    raise TimeoutError if is_late else OutageError("its answer broke off") from error
        except openai.APITimeoutError as error:
            raise TimeoutError from error
        except openai.APIConnectionError as error:
            raise OutageError("cannot be reached; is the server running?") from error

    def _without_key(self, text: str) -> str:
        key = self._endpoint.key()
        return text.replace(key, "[the key]") if len(key) >= _SHORTEST_SECRET else text


def _is_worth_keeping(reply: Reply, request: dict[str, Any]) -> bool:
    """Not one that a limit of the server cut off: the same request will do better once that is raised."""
    finish = FINISHES.get(reply.finish.lower())
    limit = request.get("max_tokens") or request.get("extra_body", {}).get("max_completion_tokens")
    return finish is not None and (finish != "length" or (bool(limit) and reply.completion_tokens >= limit))
