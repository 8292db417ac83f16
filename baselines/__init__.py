"""The systems. The config `x-y` is the class `XY` of the module or folder `x_y`."""

import sys

from .shared.moved import MovedModules

sys.meta_path.append(MovedModules())
