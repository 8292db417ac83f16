"""What the answer of a chat endpoint means: a reply of the model, or a failure of the server."""

import json
import re
from typing import Any, NamedTuple

from .endpoints import OutageError

OVERFLOW = "overflow"  # the request does not fit the model's context
# Each reason that says the model itself ended its reply, under the names that servers give it.
FINISHES = {
    **dict.fromkeys(["stop", "eos", "eos_token", "end_turn", "stop_sequence"], "stop"),
    **dict.fromkeys(["length", "max_tokens", "model_length"], "length"),
    "content_filter": "content_filter",
    "refusal": "refusal",
}
# In the words of OpenAI, llama.cpp and vLLM.
_OVERFLOW = re.compile(r"context[ _](?:length|size|window)|maximum model length", re.IGNORECASE)
_BAD_REQUESTS = (400, 413, 422)


class Reply(NamedTuple):
    text: str
    finish: str  # one of the values of FINISHES, or OVERFLOW
    prompt_tokens: int = 0
    completion_tokens: int = 0

    @property
    def is_cut_off(self) -> bool:
        return self.finish in ("length", OVERFLOW)


def reply_in(completion: dict[str, Any]) -> Reply:
    """From the body of an answer with the status 200, under which some servers also report their failures."""
    choice = (completion.get("choices") or [{}])[0]
    if error := completion.get("error") or choice.get("error") or (completion.get("object") == "error" and completion):
        if reply := reply_for_error(error, error.get("code") if isinstance(error, dict) else None):
            return reply
        raise OutageError(f"answered with an error: {message_of(error)}")
    message, usage = choice["message"], completion.get("usage") or {}
    text = message.get("content") or ""
    text = text if isinstance(text, str) else "".join(part.get("text", "") for part in text)  # some answer in parts
    reason = choice.get("finish_reason") or ("stop" if text or message.get("refusal") else None)
    if (finish := FINISHES.get(str(reason).lower())) is None:
        raise OutageError(f"its reply ended with the finish_reason {json.dumps(reason)}")
    tokens = (int(usage.get(name) or 0) for name in ("prompt_tokens", "completion_tokens"))
    return Reply(text, "refusal" if message.get("refusal") else finish, *tokens)


def reply_for_error(error: object, status: object) -> Reply | None:
    """If it is the fault of one sentence, and not of the run."""
    code = error.get("code") if isinstance(error, dict) else None
    if code == "content_filter":
        return Reply("", "content_filter")
    is_overflow = code == "context_length_exceeded" or (status in _BAD_REQUESTS and _OVERFLOW.search(str(error)))
    return Reply("", OVERFLOW) if is_overflow else None


def message_of(error: object) -> str:
    return str(error.get("message", error) if isinstance(error, dict) else error)
