"""Downloads the default checkpoint of `mlm` into the hub's cache, for the tests, which download nothing themselves."""

from spellbench.baselines.neural.checkpoints import load
from spellbench.baselines.neural.settings import Pretrained
from spellbench.config.composing import configs, model_config

with configs():
    node = model_config("mlm")
load(Pretrained(node["checkpoint"], node["revision"], device="cpu"))
