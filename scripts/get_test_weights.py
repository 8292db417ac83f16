"""Downloads the checkpoints of `mlm` and of `check --pretrained` for the tests, which download nothing themselves."""

from spellbench.baselines.neural.loading.checkpoints import load
from spellbench.baselines.neural.settings import Pretrained
from spellbench.config.composing import configs, model_config

with configs():
    nodes = list(map(model_config, ["mlm", "mlm-everyday"]))
for node in nodes:
    load(Pretrained(checkpoint=node["checkpoint"], revision=node["revision"], device="cpu"))
