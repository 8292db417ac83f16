"""The process that runs cells."""

import os
import subprocess

from helpers import SPELLBENCH, write_files

# The start method of Python 3.14. Its warning may come too late to be seen, so a semaphore is told of at once.
AS_ON_3_14 = """
import multiprocessing.resource_tracker, sys
multiprocessing.set_start_method("forkserver")
if "spellbench.sweep.worker" in sys.orig_argv:
    print("in the worker", file=sys.stderr)
    multiprocessing.resource_tracker.register = lambda name, kind: print("made a", kind, file=sys.stderr)
"""


def test_a_cell_makes_no_semaphore_that_it_would_leak(toy, tmp_path):
    write_files(tmp_path, {"sitecustomize.py": AS_ON_3_14})
    command = [*SPELLBENCH, "run", *toy, "model=identity", "dataset=realword", "reuse=false", f"output={tmp_path}/out"]
    done = subprocess.run(command, env=os.environ | {"PYTHONPATH": str(tmp_path)}, capture_output=True, text=True)
    assert (done.returncode, "in the worker" in done.stderr, "made a semaphore" in done.stderr) == (0, True, False)
