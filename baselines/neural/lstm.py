"""The network of `mlm-local`. Importing this module registers it with transformers' Auto classes."""

import unicodedata
import zlib

import torch
from torch import Tensor, nn
from torch.nn import functional
from transformers import AutoConfig, AutoModelForMaskedLM, PretrainedConfig, PreTrainedModel
from transformers.modeling_outputs import MaskedLMOutput

from .settings import LSTM_TYPE

SPECIAL_TOKENS = ["[PAD]", "[CLS]", "[SEP]", "[UNK]", "[MASK]"]
PAD, START, END, UNKNOWN, MASK = range(5)
FORMAT = 1
_AFFIX_WEIGHT = 0.4
_AFFIXES = 5


class LstmConfig(PretrainedConfig):
    model_type = LSTM_TYPE

    def __init__(
        self,
        vocab_size: int = len(SPECIAL_TOKENS),
        embedding_size: int = 128,
        hidden_size: int = 160,
        affix_buckets: int = 8192,
        unseen_log_prior: float = -15.0,
        format: int = FORMAT,
        **others: object,
    ) -> None:
        super().__init__(**others)
        self.vocab_size, self.embedding_size, self.hidden_size = vocab_size, embedding_size, hidden_size
        self.affix_buckets, self.unseen_log_prior, self.format = affix_buckets, unseen_log_prior, format


def word_rows(word: str, word_id: int, config: LstmConfig) -> list[int]:
    """The embedding rows that add up to a word: its own, and those of its hashed endings and openings."""
    marked = f"<{unicodedata.normalize('NFD', word)}>"
    affixes = [marked[-3:], marked[-4:], marked[-5:], marked[:5], marked[:7]]
    if len(marked) <= 5:  # a short word shares no meaning with the longer ones that end like it
        affixes = [marked] * _AFFIXES
    return [word_id, *(config.vocab_size + zlib.crc32(affix.encode()) % config.affix_buckets for affix in affixes)]


class LstmForMaskedLM(PreTrainedModel):
    """One LSTM reads up to each word and another back to it. Neither reads the word, so none is masked."""

    config_class = LstmConfig
    rows: Tensor
    log_prior: Tensor

    def __init__(self, config: LstmConfig) -> None:
        super().__init__(config)
        embedding, hidden = config.embedding_size, config.hidden_size
        self.embeddings = nn.Embedding(config.vocab_size + config.affix_buckets, embedding)
        self.word_bias = nn.Embedding(config.vocab_size, 1)
        self.norm = nn.LayerNorm(embedding)
        self.rightwards = nn.LSTM(embedding, hidden, batch_first=True)
        self.leftwards = nn.LSTM(embedding, hidden, batch_first=True)
        self.gate = nn.Linear(2 * hidden + 2 * embedding, 2 * hidden)
        self.gated_output = nn.Linear(hidden, embedding)
        self.direct_output = nn.Linear(2 * hidden, embedding, bias=False)
        self.register_buffer("rows", torch.zeros(config.vocab_size, 1 + _AFFIXES, dtype=torch.long))
        self.register_buffer("log_prior", torch.zeros(config.vocab_size))
        nn.init.normal_(self.embeddings.weight, std=0.05)
        nn.init.zeros_(self.word_bias.weight)
        self.post_init()

    def _init_weights(self, module: nn.Module) -> None:
        """The layers keep the start that torch gives them."""

    def embed(self, rows: Tensor, table: Tensor | None = None) -> Tensor:
        """Rows of `word_rows` to vectors, which serve both as input and as output. `table` is a part of the table."""
        table = self.embeddings.weight if table is None else table
        weights = table.new_tensor([1.0] + [_AFFIX_WEIGHT] * _AFFIXES).expand(rows.shape)
        return functional.embedding_bag(rows, table, mode="sum", per_sample_weights=weights)

    def contexts(self, vectors: Tensor, lengths: Tensor) -> Tensor:
        """From rows that open with `START`, end with `END` and may be padded: a vector for each place between."""
        inputs = self.norm(vectors)
        if inputs.device.type != "meta" and torch.is_autocast_enabled(inputs.device.type):
            inputs = inputs.to(torch.get_autocast_dtype(inputs.device.type))  # once, and not at each of its uses
        inner = inputs.shape[1] - 2
        places = torch.arange(inner, device=inputs.device)
        # Reversing each row within its own length keeps the padding behind it in both directions.
        mirrored = torch.where(places < lengths[:, None] - 2, lengths[:, None] - 3 - places, places)
        order = (mirrored + inner * torch.arange(len(inputs), device=inputs.device)[:, None]).flatten()

        def mirror(values: Tensor) -> Tensor:
            return values.flatten(0, 1).index_select(0, order).view(values.shape)

        before, after = inputs[:, :-2], inputs[:, 2:]
        states = torch.cat([self.rightwards(before)[0], mirror(self.leftwards(mirror(after))[0])], dim=-1)
        values, gates = self.gate(torch.cat([states, before, after], dim=-1)).chunk(2, dim=-1)
        return self.gated_output(values * functional.silu(gates)) + self.direct_output(states)

    def forward(
        self, input_ids: Tensor, attention_mask: Tensor | None = None, labels: Tensor | None = None, **_: object
    ) -> MaskedLMOutput:
        lengths = (torch.ones_like(input_ids) if attention_mask is None else attention_mask).sum(dim=1)
        words = self.embed(self.rows)
        contexts = functional.pad(self.contexts(words[input_ids], lengths), (0, 0, 1, 1))
        logits = contexts @ words.T + self.word_bias.weight[:, 0] + self.log_prior
        loss = None if labels is None else functional.cross_entropy(logits.flatten(0, 1), labels.flatten())
        return MaskedLMOutput(loss=loss, logits=logits)


AutoConfig.register(LstmConfig.model_type, LstmConfig)
AutoModelForMaskedLM.register(LstmConfig, LstmForMaskedLM)
