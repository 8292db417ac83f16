"""Requests to an OpenAI-compatible chat endpoint. Each answer is kept on disk as soon as it arrives."""

import json
import os
import re
from contextlib import suppress
from dataclasses import dataclass
from threading import Lock
from typing import Any, NamedTuple

from spellbench.exceptions import InputError, ModelError
from spellbench.extras import import_extra
from spellbench.storage.cache import PAID_FOR, cache_folder
from spellbench.storage.digests import digest
from spellbench.text.files import write_atomically
from spellbench.validation import check_flag, check_number

from .endpoints import checked_address

FORMAT = 1
USUAL_KEY_VARIABLE = "OPENAI_API_KEY"
_NO_KEY = "no-key"  # the client insists on one, and a local server ignores it
_SHORTEST_SECRET = 8  # a placeholder such as "x" must not be blotted out of every answer
_FINISH_OF_ERROR = {"content_filter": "content_filter", "context_length_exceeded": "length"}


class Reply(NamedTuple):
    text: str
    finish: str  # "stop", "length", "content_filter" or "refusal"
    prompt_tokens: int = 0
    completion_tokens: int = 0


class _CapReached(BaseException):
    """The client would take any `Exception` for a broken connection, and try again."""


@dataclass
class Endpoint:
    """The keys of `conf/model/llm.yaml` that say how to reach the model."""

    base_url: str
    api_key_env: str = USUAL_KEY_VARIABLE
    timeout: float = 120
    retries: int = 5
    max_requests: int | None = None
    cache: bool = True

    def __post_init__(self) -> None:
        self.base_url = checked_address(self.base_url)
        check_number("model.timeout", self.timeout, 0.001)
        check_number("model.retries", self.retries, 0, whole=True)
        check_number("model.max_requests", self.max_requests, 0, whole=True, optional=True)
        check_flag("model.cache", self.cache)
        self.key()

    def key(self) -> str:
        """No message repeats the variable's name either, in case the key itself was given for it."""
        key = os.environ.get(str(self.api_key_env), "").strip()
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
            base_url=endpoint.base_url,
            api_key=endpoint.key(),
            timeout=endpoint.timeout,
            max_retries=endpoint.retries,
            http_client=self._openai.DefaultHttpxClient(event_hooks={"request": [self._count]}),
        )

    def reply_to(self, request: dict[str, Any]) -> Reply:
        # The key has no digest of our code, so that an upgrade does not make anyone pay again.
        folder = cache_folder() / f"{PAID_FOR}-{digest([self._endpoint.base_url, request['model']])}"
        path = folder / f"{digest(request)}.json"
        if not self._endpoint.cache:
            return self._asked(request)
        with suppress(OSError, ValueError, KeyError, TypeError):  # absent or damaged
            reply = Reply(**json.loads(path.read_bytes())["reply"])
            with self._counting:
                self.reused += 1
            return reply
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder}: cannot keep answers here ({error.strerror}); set SPELLBENCH_CACHE") from error
        reply = self._asked(request)
        write_atomically(path, json.dumps({"format": FORMAT, "reply": reply._asdict()}))
        return reply

    def _count(self, _request: object) -> None:
        with self._counting:
            if self.sent == self._endpoint.max_requests:
                raise _CapReached
            self.sent += 1

    def _asked(self, request: dict[str, Any]) -> Reply:
        """An error is raised without its cause, which may quote the key."""
        openai, endpoint = self._openai, self._endpoint
        try:
            return self._read(self._client.chat.completions.create(**request))
        except _CapReached:
            cause = f"model.max_requests={endpoint.max_requests} is used up"
        except openai.APITimeoutError:
            cause = f"no answer within model.timeout={endpoint.timeout} seconds"
        except openai.APIConnectionError:
            cause = "cannot be reached; is the server running?"
        except openai.APIStatusError as error:
            if error.code in _FINISH_OF_ERROR:  # the fault of one sentence, not of the run
                return Reply("", _FINISH_OF_ERROR[error.code])
            said = error.body.get("message", error.body) if isinstance(error.body, dict) else error.body
            cause = f"answered {error.status_code}: {' '.join(self._without_key(str(said)).split())[:200]}"
            cause += f"; check the key in ${endpoint.api_key_env}" if error.status_code in (401, 403) else ""
        except (openai.OpenAIError, ValueError, AttributeError, TypeError, LookupError):
            cause = "its answer is not a chat completion; the address usually ends in /v1"
        kept = " (the answers so far are cached)" if endpoint.cache and self.sent > endpoint.retries + 1 else ""
        raise ModelError(f"{endpoint.base_url}: {cause}{kept}")

    def _read(self, completion: Any) -> Reply:
        choice, usage = completion.choices[0], getattr(completion, "usage", None)
        finish = "refusal" if getattr(choice.message, "refusal", None) else str(choice.finish_reason or "stop")
        content = choice.message.content or ""
        if isinstance(content, list):  # some servers answer in parts
            content = "".join(part.get("text", "") for part in content)
        tokens = (int(getattr(usage, name, 0) or 0) for name in ("prompt_tokens", "completion_tokens"))
        return Reply(self._without_key(content), finish, *tokens)

    def _without_key(self, text: str) -> str:
        key = self._endpoint.key()
        return text.replace(key, "[the key]") if len(key) >= _SHORTEST_SECRET else text
