"""Says in one line why spellbench cannot be installed with this Python, before pip fails on a missing wheel."""

import os
import platform
import sys

if not (3, 11) <= sys.version_info[:2] <= (3, 14):
    sys.exit(
        "spellbench needs Python 3.11 to 3.14, for which its dependencies have wheels, and this is "
        + platform.python_version()
        + "; use another, as in: make PYTHON=python3.11"
    )
if (platform.system(), platform.machine()) == ("Darwin", "x86_64") and not os.environ.get("SPELLBENCH_OWN_TORCH"):
    sys.exit(
        "spellbench needs torch 2.6 or newer, which has no wheels for Intel Macs; use a Linux container, "
        "an arm64 Python on Apple silicon, or your own build of torch with SPELLBENCH_OWN_TORCH=1"
    )
