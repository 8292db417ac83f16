"""Progress bars on standard error, shown only on a terminal."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tqdm import tqdm


def progress_bar(description: str, total: int, unit: str) -> "tqdm":
    from tqdm import tqdm

    return tqdm(desc=description, total=total, unit=f" {unit}", unit_scale=True, leave=False, disable=None)
