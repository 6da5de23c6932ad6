"""SciPy's thin-plate spline through control traces, on cells of 25 by 25, written as raw floats.

    spline.py CONTROLS.usp OUTPUT LINES COLUMNS
"""

import sys

import numpy as np
from scipy.interpolate import RBFInterpolator
from vi3d import read_controls

_, controls = read_controls(sys.argv[1])
lines, columns = map(int, sys.argv[3:])
spline = RBFInterpolator(25.0 * np.column_stack([controls["li"], controls["di"]]), controls["samples"].astype(float))
along = np.arange(1, columns + 1)
with open(sys.argv[2], "wb") as output:
    for line in range(1, lines + 1):
        spline(25.0 * np.column_stack([np.full(columns, line), along])).astype(np.float32).tofile(output)
