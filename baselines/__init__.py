"""The systems. The config `x-y` is the class `XY` of the module or folder `x_y`."""
