"""Adam for a network with one large table, of which a step touches few rows."""

from collections.abc import Iterable
from typing import Any

import torch
from torch import Tensor

_BETAS = (0.9, 0.99)


class RowAdam(torch.optim.Adam):
    """The table has no momentum and one second moment for each row, so a step costs only the rows that it took."""

    def __init__(self, table: Tensor, table_rate: float, others: Iterable[Tensor], rate: float) -> None:
        groups: list[dict[str, Any]] = [{"params": [table], "lr": table_rate}, {"params": list(others)}]
        super().__init__(groups, rate, betas=_BETAS, fused=table.device.type in ("cpu", "cuda"))
        self._table = table

    def take(self, rows: Tensor) -> Tensor:
        """A copy of these distinct rows, whose gradient the next step applies to the table."""
        self._taken = rows, self._table.detach().index_select(0, rows).requires_grad_()
        return self._taken[1]

    @torch.no_grad()
    def step(self, closure: None = None) -> None:  # type: ignore[override]
        super().step()
        (rows, taken), table = self._taken, self._table
        assert taken.grad is not None
        state = self.state[table]
        if not state:
            state.update(step=table.new_zeros(()), exp_avg_sq=table.new_zeros(len(table)))
        if state["exp_avg_sq"].dim() > 1:  # a checkpoint of format 1 has plain Adam's moments
            self.state[table] = state = {"step": state["step"], "exp_avg_sq": state["exp_avg_sq"].mean(dim=1)}
        decay = _BETAS[1]
        state["step"] += 1
        squares = state["exp_avg_sq"].mul_(decay).index_add_(0, rows, taken.grad.square().mean(dim=1), alpha=1 - decay)
        sizes = (squares[rows] / (1 - decay ** state["step"])).sqrt() + 1e-8
        table.index_add_(0, rows, taken.grad.mul_((-self.param_groups[0]["lr"] / sizes)[:, None]))
