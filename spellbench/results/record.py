"""The result of one cell."""

from typing import Any

Record = dict[str, Any]
