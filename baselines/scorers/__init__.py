"""The scorers that come with spellbench. The config `scorer/x-y.yaml` is the class `XY` of the module `x_y`."""

from .causal_lm import CausalLm
from .cooccurrence import Cooccurrence
from .frequency import Frequency
from .lstm import Lstm
from .masked_lm import MaskedLm
from .ngram import Ngram

__all__ = ["CausalLm", "Cooccurrence", "Frequency", "Lstm", "MaskedLm", "Ngram"]
