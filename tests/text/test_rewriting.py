"""Writing a corrected text back in the encoding that its file had."""

import pytest

from spellbench.exceptions import InputError
from spellbench.text.rewriting import write_back

TYPED, MENDED = "Das Geschenk ist fur dich.\n", "Das Geschenk ist für dich.\n"


@pytest.mark.parametrize(("before", "after"), [("ascii", "utf-8"), ("utf-16", "utf-16"), ("utf-16-le", "utf-16-le")])
def test_a_correction_may_bring_the_first_letter_beyond_ascii(tmp_path, before, after):
    path = tmp_path / "a.txt"
    path.write_bytes(TYPED.encode(before))
    write_back(str(path), TYPED, MENDED, None)
    assert path.read_bytes() == MENDED.encode(after)


def test_a_named_encoding_that_cannot_hold_a_correction_leaves_the_file(tmp_path):
    path = tmp_path / "a.txt"
    path.write_bytes(TYPED.encode())
    with pytest.raises(InputError, match="cannot hold"):
        write_back(str(path), TYPED, MENDED, "ascii")
    assert path.read_bytes() == TYPED.encode()
