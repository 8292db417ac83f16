import subprocess
import sys

import pytest

MEASURED = """
import time
from pathlib import Path
from spellbench.pipeline import memory
# There is no /proc, and the system remembers a higher peak from before.
memory._THIS_PROCESS, memory._recorded_peak = Path("/no/such/folder"), lambda: 1000.0
for megabytes in (200, 0, 80):
    memory.forget_peak()
    held = b"x" * (megabytes << 20)
    while memory._sampler and memory._sampler._most < megabytes:
        time.sleep(0.01)
    del held
    print(memory.peak_megabytes())
"""


def test_a_peak_leaves_out_earlier_ones_where_the_system_cannot_forget_them():
    large, none, small = map(float, subprocess.check_output([sys.executable, "-c", MEASURED]).split())
    assert (large - none, small - none) == (pytest.approx(200, abs=25), pytest.approx(80, abs=25))
