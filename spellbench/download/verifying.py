"""Whether the files in the data folder are the declared ones."""

import gzip
import hashlib
import zlib
from pathlib import Path

from ..exceptions import InputError
from .sources import DataFile

OK, MISSING, DIFFERENT = "ok", "missing", "different"


def state_of(file: DataFile, folder: Path) -> str:
    """The digest is of the text, as the bytes of a gzip file depend on the library that packed it."""
    path = folder / file.path
    try:
        with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as content:
            return OK if hashlib.file_digest(content, "sha256").hexdigest() == file.sha256 else DIFFERENT
    except (FileNotFoundError, NotADirectoryError):
        return MISSING
    except (gzip.BadGzipFile, EOFError, zlib.error):
        return DIFFERENT
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
