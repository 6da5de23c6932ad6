"""smooth.py IN.usp OUT.f32 LINES HORIZONTAL VERTICAL: SciPy's Gaussian on a cube's slowness, with widths in samples."""

import sys

import numpy as np
from scipy.ndimage import gaussian_filter
from traces import mapped

source, target, lines, horizontal, vertical = sys.argv[1:]
traces = mapped(source)
slowness = np.reciprocal(traces, dtype=np.float32).reshape(int(lines), -1, traces.shape[1])
gaussian_filter(slowness, (float(horizontal), float(horizontal), float(vertical)), output=slowness)
np.reciprocal(slowness, out=slowness).tofile(target)
