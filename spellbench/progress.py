"""Progress bars on standard error, shown only on a terminal."""

from tqdm import tqdm


def progress_bar(description: str, total: int, unit: str) -> tqdm:
    return tqdm(desc=description, total=total, unit=f" {unit}", unit_scale=True, leave=False, disable=None)
