"""`mlm` against a loop over transformers' fill-mask pipeline, on the same weights and candidates, in one run.

    python benchmarks/masked_lm.py CHECKPOINT [SENTENCES]

The pipeline scores one piece, so both sides get the words that are one piece. With onnxruntime and onnx
installed, the bare forward pass is also timed under ONNX Runtime.
"""

import importlib.util
import sys
import tempfile
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import torch
import transformers

from spellbench.baselines.neural.checkpoints import load
from spellbench.baselines.neural.masked_scoring import MaskedScorer
from spellbench.baselines.neural.settings import Pretrained
from spellbench.baselines.shared.channel.candidates import Suspects
from spellbench.baselines.shared.channel.text_scoring import TextContextScorer
from spellbench.config.composing import compose, configs, model_config, resolved
from spellbench.pipeline.fitting import fit_model
from spellbench.pipeline.inputs import load_inputs

SHORTLIST = 3


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    started = time.perf_counter()
    return work(), time.perf_counter() - started


def pipeline_gains(pipeline: Any, suspects: Suspects, words: list[str]) -> np.ndarray:
    gains = []
    for suspect in range(len(suspects)):
        sentence = suspects.sentences[suspects.sentence[suspect]]
        token = sentence.tokens[suspects.position[suspect]]
        targets = [suspects.typed[suspect], *(words[word] for word in suspects.words[suspects.candidates(suspect)])]
        masked = sentence.text[: token.start] + pipeline.tokenizer.mask_token + sentence.text[token.end :]
        scores = {row["token_str"]: row["score"] for row in pipeline(masked, targets=targets, top_k=len(targets))}
        gains += [np.log(scores[word] / scores[targets[0]]) for word in targets[1:]]
    return np.array(gains)


def onnx_speed_up(network: Any) -> float:
    import onnxruntime

    ids, body = torch.randint(1000, 2000, (64, 32)), network.base_model
    with tempfile.TemporaryDirectory() as folder:
        torch.onnx.export(body, (ids,), f"{folder}/body.onnx", input_names=["ids"], verbose=False)
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = torch.get_num_threads()
        session = onnxruntime.InferenceSession(f"{folder}/body.onnx", options)
    with torch.inference_mode():
        ours = min(timed(lambda: body(ids))[1] for _ in range(4))
    return ours / min(timed(lambda: session.run(None, {"ids": ids.numpy()}))[1] for _ in range(4))


def main(checkpoint: str, count: int) -> None:
    overrides = ["model=mlm", f"model.checkpoint='{checkpoint}'", f"model.shortlist={SHORTLIST}"]
    overrides += ["model.candidates=near", "model.channel=uniform", "model.dtype=float32"]  # as the loop has them
    with configs():
        config = resolved(compose([*overrides, "dataset=en-sotu-realword", "model.max_edits=1"]))
    inputs = load_inputs(config)
    inputs.errors.tuning[:] = inputs.errors.tuning[:10]
    model: Any
    model, training = fit_model(config, inputs, model_config)
    lexicon, scorer = training.lexicon, model._scorer
    sentences = [training.language.sentence(pair.source) for pair in inputs.errors.test[:count]]
    pieces = scorer.scorer.encoder.of_word
    suspects = Suspects.of_neighbours(sentences, lexicon)
    typed = [suspects.typed[suspect] for suspect in suspects.suspect_of_candidate]
    whole = [
        len(pieces(form)) == len(pieces(lexicon.forms[word])) == 1
        for form, word in zip(typed, suspects.words, strict=True)
    ]
    suspects = suspects.keeping(np.flatnonzero(whole))

    pipeline = transformers.pipeline("fill-mask", model=checkpoint, device="cpu")
    expected, baseline = timed(lambda: pipeline_gains(pipeline, suspects, lexicon.forms))
    print(f"fill-mask loop: {count / baseline:.1f} sentences a second")
    gains, seconds = timed(lambda: scorer.gains(suspects))
    print(f"mlm: {baseline / seconds:.1f} times as fast; scores differ by at most {abs(gains - expected).max():.0e}")
    _, seconds = timed(lambda: scorer.gains(model._shortlisted(suspects, SHORTLIST)))
    print(f"mlm with shortlist={SHORTLIST}: {baseline / seconds:.1f} times as fast")
    quantised = TextContextScorer(MaskedScorer(*load(Pretrained(checkpoint, dtype="int8"))[:2]), lexicon)
    gains, seconds = timed(lambda: quantised.gains(suspects))
    drift = abs(gains - expected).mean()
    print(f"mlm with dtype=int8: {baseline / seconds:.1f} times as fast; scores differ by {drift:.2f} on average")
    if importlib.util.find_spec("onnxruntime"):
        print(f"ONNX Runtime: the forward pass is {onnx_speed_up(pipeline.model):.2f} times as fast as torch's")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 40)
