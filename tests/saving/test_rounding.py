"""Scores that move with the batch, as those of a 16-bit network do, are no fault."""

import pytest

from helpers import toy_pairs, write_files, write_pairs
from spellbench.cli.main import main
from spellbench.commands.conform import conform

OWN = """
    import json
    from spellbench import Finding, Model

    class Rounding(Model):
        bias, noise = 0.0, 0.02

        def fit(self, training):
            self.bias = 0.03
            self.remembered = {}
            self.remembered = {e.sentence.text: self.predict([e.sentence])[0] for e in training.tuning}

        def predict(self, sentences):
            score = 0.5 + self.bias + self.noise * (len(sentences) > 1)
            return [self.remembered.get(s.text) or [Finding(0, 0, score, ("x",))] for s in sentences]

        def save(self, folder):
            (folder / "bias.json").write_text(json.dumps(self.bias))

        def load(self, folder, training):
            self.bias, self.remembered = json.loads((folder / "bias.json").read_text()), {}

    class ForgetsALittle(Rounding):
        def save(self, folder):
            (folder / "bias.json").write_text("0")

    class FollowsTheBatch(Rounding):
        noise = 0.3
"""


@pytest.fixture(scope="module")
def mine(tmp_path_factory):
    names = ("Rounding", "ForgetsALittle", "FollowsTheBatch")
    configs = {f"model/{name}.yaml": f"_target_: own_rounding.{name}" for name in names}
    return write_files(tmp_path_factory.mktemp("mine"), {"own_rounding.py": OWN, **configs})


@pytest.mark.parametrize(("name", "status"), [("Rounding", 0), ("ForgetsALittle", 2)])
def test_train_tells_rounding_from_a_smaller_loss(mine, tmp_path, toy_file, capsys, name, status):
    for part in ("train", "test"):
        write_pairs(tmp_path / "pairs" / f"{part}.tsv", toy_pairs(["nonword"], seed=len(part), count=90))
    given = [f"corpus.path={toy_file}", f"dataset.path={tmp_path / 'pairs'}", f"output={tmp_path / 'out'}"]
    assert bool(main(["train", f"model={name}", *given, "--config-dir", str(mine)])) == bool(status)
    assert ("once it is saved and loaded" in capsys.readouterr().err) == bool(status)


@pytest.mark.parametrize(("name", "passes"), [("Rounding", True), ("FollowsTheBatch", False)])
def test_conform_allows_rounding_and_no_more(mine, toy_file, name, passes):
    assert (conform(name, [f"corpus.path={toy_file}", "errors=nonword"], str(mine))["order"] is None) == passes
