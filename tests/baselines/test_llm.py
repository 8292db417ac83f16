"""`llm`, through the official client, against servers on loopback."""

import json
import os
import re
import shlex
import socket
import subprocess
import time
from threading import Barrier, Event

import pytest
import requests

from helpers import SPELLBENCH, predictions, run_records, shipped_config, toy_pairs, training, wait_until, write_pairs
from servers import serving
from spellbench.baselines.peers import endpoints
from spellbench.baselines.peers.chat_answers import answer_of
from spellbench.baselines.peers.chat_replies import Reply
from spellbench.cli.main import main
from spellbench.config.instantiating import instantiate
from spellbench.exceptions import ModelError

TUNING, PAIRS = toy_pairs(["realword"], seed=2, count=10), toy_pairs(["realword"], seed=3, count=8)
TARGET_OF = {pair.source: pair.target for pair in PAIRS}
TARGETS = list(TARGET_OF.values())
KEY = "sk-not-a-real-key-123"


def messages(request):
    return json.loads(request.body)["messages"]


def completion(text, finish="stop", **message):
    choice = {"index": 0, "finish_reason": finish, "message": {"role": "assistant", "content": text, **message}}
    return {"choices": [choice], "usage": {"prompt_tokens": 7, "completion_tokens": 3, "total_tokens": 10}}


def oracle(request):
    return completion(TARGET_OF[messages(request)[-1]["content"]])


@pytest.fixture
def arguments(tmp_path, toy, monkeypatch):
    monkeypatch.setenv("SPELLBENCH_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("OPENAI_API_KEY", KEY)
    monkeypatch.setattr(endpoints, "_BACKOFF", 0)
    write_pairs(tmp_path / "set" / "train.tsv", TUNING)
    write_pairs(tmp_path / "set" / "test.tsv", PAIRS)
    given = [*toy, f"dataset.path={tmp_path / 'set'}", "model=llm", "model.model=org/tiny:q4"]
    return lambda server: [*given, f"model.base_url={server.url}/v1"]


@pytest.fixture
def ask(tmp_path, arguments):
    def run(server, *more, status=0):
        return run_records(tmp_path / "out", *arguments(server), "overwrite=true", *more, status=status)[0]

    return run


@pytest.fixture
def rewrite(arguments):
    """The model alone, which is quicker than a run. Gives its sentences and its counts."""

    def run(server, **settings):
        model = instantiate(
            "model", shipped_config("model", "llm") | {"base_url": server.url, "concurrency": 1} | settings
        )
        model.fit(on := training(pairs=[]))
        return model.rewrite(list(TARGET_OF)), on.usage

    return run


@pytest.mark.parametrize(
    ("source", "written", "sentence", "fault"),
    [
        ("A peace of cake.", "A piece of cake.", "A piece of cake.", None),
        ("A peace of cake.", "```text\nA piece of cake.\n```", "A piece of cake.", None),
        ("A peace of cake.", 'Here it is:\n```\n"A piece of cake."\n```\nI hope it helps.', "A piece of cake.", None),
        ("A peace of cake.", "The corrected sentence is: “A piece of cake.”", "A piece of cake.", None),
        ("A peace of cake.", "<think>peace?</think>\nA piece of cake.\n\nI changed a word.", "A piece of cake.", None),
        ('"A peace of cake."', '"A piece of cake."', '"A piece of cake."', None),
        ('"Yes," he sad, "no."', '""Yes," he said, "no.""', '"Yes," he said, "no."', None),
        ("The answer: a peace.", "The answer: a piece.", "The answer: a piece.", None),
        ("Sorry, I cant come.", "Sorry, I can't come.", "Sorry, I can't come.", None),
        ("teh", "`the`", "the", None),
        ("Я пшёл домой", "«Я пошёл домой»", "Я пошёл домой", None),
        ("A peace of cake.", "I'm sorry, but I can't help with that.", "A peace of cake.", "refused"),
        ("A peace of cake.", " \n", "A peace of cake.", "refused"),
        ("A peace of cake.", "Cakes are made of flour, sugar and eggs.", "A peace of cake.", "unrelated"),
        ("A peace of cake.", "No errors.", "A peace of cake.", "unrelated"),
    ],
)
def test_the_sentence_is_taken_out_of_an_answer(source, written, sentence, fault):
    assert answer_of(source, Reply(written, "stop")) == (sentence, fault)


CHATTER = [
    "Sure! Here you go: {}",
    "Sure! Here you go:\n\n{}\n\nLet me know if you need more.",
    "Certainly! {} I hope that helps!",
    "Sure, {}",
    "{}\nNote: I changed one word.",
    "{} (one word was wrong)",
    "**Corrected:** {}",
    "### Answer\n> {}\n\n- one word changed",
    'The right version is "{}", with one change.',
    "Original: {source}\nCorrected: {}",
    '{}\n\nYou wrote "{source}".',
    "Вот исправленный текст: «{}»",
    "<answer>{}</answer>",
]


@pytest.mark.parametrize("chatter", CHATTER)
@pytest.mark.parametrize(
    ("source", "written", "sentence"),
    [
        ("A peace of cake.", "A **piece** of cake.", "A piece of cake."),
        ("A peace of cake.", "A ~~peace~~ *piece* of `cake`.", "A piece of cake."),
        ("Nothing is wrong.", "Nothing is wrong.", None),
        ("Sure! Note: it is teh end. Thanks.", "Sure! Note: it is the end. Thanks.", None),
        ('He sad "go home" (twice).', 'He said "go home" (twice).', None),
        ("Use **teh** flag my_var_name.", "Use **the** flag my_var_name.", None),
        ("we do n't no it , sir .", "we do n't know it , sir .", None),
        ("She went too the shop.", "Then she went to the shop again.", None),
    ],
)
def test_chatter_costs_nothing_and_hides_no_edit(chatter, source, written, sentence):
    assert answer_of(source, Reply(chatter.format(written, source=source), "stop")) == (sentence or written, None)


def test_a_perfect_model_that_chatters_scores_100_and_is_counted(ask):
    styles = dict(zip(TARGET_OF, CHATTER[:5], strict=False))

    def chatty(request):
        source = messages(request)[-1]["content"]
        return completion(styles.get(source, "{}").format(TARGET_OF[source]))

    with serving(chatty) as server:
        record = ask(server)
    assert (record["correction"]["f1"], record["usage"]["chatter"]) == (1, 5)


@pytest.mark.parametrize(
    ("failure", "message"),
    [
        (completion("", "error"), 'finish_reason "error"'),
        (completion("The cook", "abort"), 'finish_reason "abort"'),
        (completion("The cook", "overheated"), 'finish_reason "overheated"'),
        (completion(None, None), "finish_reason null"),
        ({"error": {"message": f"no provider for {KEY}", "code": 502}}, "an error: no provider for [the key]"),
        (completion("") | {"error": "overloaded"}, "an error: overloaded"),
    ],
)
def test_an_outage_is_retried_and_never_cached_or_scored(rewrite, failure, message):
    with serving(lambda request: failure if len(server.requests) <= 4 else oracle(request)) as server:
        with pytest.raises(ModelError, match=re.escape(message)):
            rewrite(server, retries=2)
        assert len(server.requests) == 3
        sentences, usage = rewrite(server)
    assert (sentences, usage["requests"], usage["cached_answers"]) == (TARGETS, 9, 0)


def test_an_outage_that_an_earlier_release_cached_is_asked_again(rewrite, tmp_path):
    with serving(oracle) as server:
        rewrite(server)
        kept = next((tmp_path / "cache").glob("ChatAnswers-*/*.json"))
        kept.write_text(json.dumps({"format": 1, "reply": {"text": "", "finish": "error"}}))
        sentences, usage = rewrite(server)
    assert (sentences, usage["requests"]) == (TARGETS, 1)


OVERFLOWS = [
    {"error": {"code": 400, "message": "too many tokens", "type": "exceed_context_size_error"}},
    {"object": "error", "message": "This model's maximum context length is 64 tokens.", "code": 400},
    {"error": {"message": "too long", "code": "context_length_exceeded"}},
]


@pytest.mark.parametrize("body", OVERFLOWS)
def test_a_request_that_overflows_the_context_is_cut_off_until_the_context_grows(rewrite, body):
    with serving(lambda request: oracle(request) if server.requests[1:] else (400, body, {})) as server:
        assert rewrite(server)[1]["cut_off"] == 1
        assert rewrite(server)[0] == TARGETS


@pytest.mark.parametrize(
    ("answer", "advice"),
    [(completion("<think>Well,", "length"), "raise model.max_tokens=auto"), ((400, OVERFLOWS[0], {}), "model.shots")],
)
def test_many_cut_off_replies_fail_the_cell_early(rewrite, answer, advice):
    with serving(lambda _: answer) as server:
        with pytest.raises(ModelError, match=advice):
            rewrite(server)
        assert len(server.requests) == 2
        assert rewrite(server, max_cut_off=1)[1]["cut_off"] == 8


def test_the_time_out_covers_a_reply_that_trickles(rewrite):
    def trickle(request):
        yield from (time.sleep(0.05) or " " for _ in range(40))
        yield json.dumps(oracle(request))

    with serving(trickle) as server, pytest.raises(ModelError, match=r"no answer within model\.timeout=0\.5"):
        rewrite(server, timeout=0.5, retries=0)


def test_a_run_sends_the_prompt_and_tuning_examples_and_counts_tokens(ask):
    with serving(oracle) as server:
        record = ask(server, "model.shots=2", "model.prompt=Mend it, please.", "+model.options.top_p=0.5")
    assert (record["correction"]["f1"], "pretrained:yes" in record["signature"]) == (1, True)
    assert [record["usage"][name] for name in ("requests", "prompt_tokens", "completion_tokens")] == [8, 56, 24]
    for request in server.requests:
        system, *examples, last = messages(request)
        assert (request.path, request.headers["Authorization"]) == ("/v1/chat/completions", f"Bearer {KEY}")
        assert (system["content"], last["role"], json.loads(request.body)["top_p"]) == ("Mend it, please.", "user", 0.5)
        shown = {(typed["content"], meant["content"]) for typed, meant in (examples[:2], examples[2:])}
        assert len(shown & {(pair.source, pair.target) for pair in TUNING}) == 2


def test_bad_answers_change_nothing_and_are_counted(ask, tmp_path):
    bad = [
        completion(PAIRS[0].target[:-9], "length"),
        completion(None, refusal="No."),
        (400, {"error": {"message": "filtered", "code": "content_filter"}}, {}),
        completion("Paris is the capital of France."),
    ]
    by_source = dict(zip(TARGET_OF, bad, strict=False))
    with serving(lambda request: by_source.get(messages(request)[-1]["content"]) or oracle(request)) as server:
        record = ask(server)
    assert [record["usage"][name] for name in ("cut_off", "refused", "unrelated")] == [1, 2, 1]
    expected = [pair.source for pair in PAIRS[:4]] + [pair.target for pair in PAIRS[4:]]
    assert [row["prediction"] for row in predictions(tmp_path / "out", record)] == expected


def test_requests_overlap_up_to_the_concurrency(ask):
    together = Barrier(4, timeout=20)
    with serving(lambda request: [together.wait(), oracle(request)][1]) as server:
        assert ask(server, "model.concurrency=4", "model.retries=0")["status"] == "ok"


def test_a_retry_waits_as_long_as_the_server_asks(ask):
    times = []

    def busy_at_first(request):
        times.append(time.monotonic())
        return oracle(request) if times[1:] else (429, {"error": {"message": "slow down"}}, {"Retry-After": "1.2"})

    with serving(busy_at_first) as server:
        assert ask(server, "model.concurrency=1")["usage"]["requests"] == 9
    assert times[1] - times[0] >= 1.2


def test_the_cap_counts_retries_and_the_next_run_asks_only_for_the_rest(ask):
    def fails_once(request):
        return oracle(request) if server.requests[1:] else (500, {}, {"Retry-After": "0.01"})

    with serving(fails_once) as server:
        assert "max_requests=4" in ask(server, "model.max_requests=4", "model.concurrency=1", status=1)["error"]
        assert len(server.requests) == 4
        usage = ask(server)["usage"]
        assert (usage["requests"], usage["cached_answers"], usage["prompt_tokens"]) == (5, 3, 56)
        assert main(["cache", "clear"]) == 0
        assert ask(server, "model.max_requests=0")["usage"]["cached_answers"] == 8
        assert ask(server, "model.prompt=Another prompt")["usage"]["requests"] == 8
        assert main(["cache", "clear", "--kind=ChatAnswers"]) == 0
        assert ask(server)["usage"]["requests"] == 8


def test_a_killed_run_pays_for_no_answer_twice(ask, arguments, tmp_path):
    killed = Event()

    def hangs_at_the_fourth(request):
        if len(server.requests) == 4:
            killed.wait()
        return oracle(request)

    with serving(hangs_at_the_fourth) as server:
        command = [*SPELLBENCH, "run", *arguments(server), "model.concurrency=1", "isolate=false"]
        with subprocess.Popen([*command, f"output={tmp_path / 'killed'}"]) as process:
            wait_until(lambda: len(server.requests) == 4, process)
            process.kill()
        killed.set()
        assert ask(server)["usage"]["cached_answers"] == 3


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda _: (401, {"error": {"message": f"Incorrect key: {KEY}"}}, {}), "401: Incorrect key: [the key]"),
        (lambda _: (400, {"error": {"message": "no such model", "code": 400}}, {}), "400: no such model"),
        (lambda _: "<html>Welcome</html>", "not a chat completion"),
        (lambda _: {"choices": []}, "not a chat completion"),
        (lambda _: time.sleep(1) or {}, "no answer within model.timeout=0.3"),
    ],
)
def test_a_failing_endpoint_fails_the_cell_in_one_line(ask, answer, message):
    with serving(answer) as server:
        timeout = "model.timeout=0.3" if "timeout" in message else "model.timeout=60"
        assert message in ask(server, timeout, "model.retries=0", "model.concurrency=1", status=1)["error"]
    assert len(server.requests) == 1


def test_the_key_is_in_no_file_and_no_message(ask, arguments, tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("MY_KEY", KEY)
    monkeypatch.delenv("OPENAI_API_KEY")
    with serving(lambda request: completion(request.headers["Authorization"])) as server:
        ask(server, "model.api_key_env=MY_KEY")
    assert main(["leaderboard", "add", str(tmp_path / "out"), f"--board={tmp_path / 'board'}"]) == 0
    for mistake in (f"model.api_key_env={KEY}", f"model.base_url=http://me:{KEY}@127.0.0.1:9/v1"):
        assert (
            main(
                [
                    "run",
                    *arguments(server)[:-1],
                    "model.base_url=http://127.0.0.1:9",
                    mistake,
                    f"output={tmp_path / 'no'}",
                ]
            )
            == 2
        )
    assert server.requests[0].headers["Authorization"] == f"Bearer {KEY}"
    assert [file for file in tmp_path.rglob("*") if file.is_file() and KEY.encode() in file.read_bytes()] == []
    assert KEY not in "".join(capsys.readouterr())


def test_there_is_no_default_address(toy, capsys):
    assert main(["run", *toy, "model=llm", "model.model=any", "dataset=realword"]) == 2
    assert "model.base_url must be given" in capsys.readouterr().err


@pytest.mark.skipif(
    "SPELLBENCH_LLAMA_SERVER" not in os.environ, reason="SPELLBENCH_LLAMA_SERVER names no llama.cpp server"
)
def test_a_real_llama_cpp_server(ask):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    server = type("Server", (), {"url": f"http://127.0.0.1:{port}"})

    def is_ready():
        try:
            return requests.get(f"{server.url}/v1/models", timeout=5).ok
        except requests.RequestException:
            return False

    command = [*shlex.split(os.environ["SPELLBENCH_LLAMA_SERVER"]), "--host", "127.0.0.1", "--port", str(port)]
    with subprocess.Popen(command) as process:
        try:
            wait_until(is_ready, process)
            whole = ask(server, "model.shots=2", "model.concurrency=1")["usage"]
            few_tokens = ["model.max_tokens=2", "model.max_cut_off=1"]
            cut = ask(server, "model.shots=2", "model.concurrency=1", *few_tokens)["usage"]
        finally:
            process.kill()
    assert whole["prompt_tokens"] > whole["completion_tokens"] > 8 * 5
    assert whole["refused"] + whole["cut_off"] + whole["unrelated"] < 8
    assert (cut["cut_off"], cut["completion_tokens"]) == (8, 16)
