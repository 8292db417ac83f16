"""The neural systems."""

import os

# OpenMP's idle threads spin by default, and beside another job they take the cores that the busy ones need.
# It reads this when torch is first imported, which the modules here do only after this line.
os.environ.setdefault("OMP_WAIT_POLICY", "PASSIVE")
# By default transformers downloads GPU kernels from the hub, at no pinned commit, and runs them.
os.environ.setdefault("USE_HUB_KERNELS", "NO")
