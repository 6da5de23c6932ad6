"""sinc.py IN.su OUT.su COUNT STEP: reads each trace at COUNT places, STEP samples apart, by a sinc of 8 points."""

import sys

import numpy as np
from traces import su_traces

traces, count, step = su_traces(sys.argv[1]), int(sys.argv[3]), float(sys.argv[4])
places = step * np.arange(count)
taps = np.floor(places).astype(int) + np.arange(-3, 5)[:, None]
weights = np.sinc(taps - places) * np.i0(4.5 * np.sqrt(1 - ((taps - places) / 4) ** 2)) / np.i0(4.5)
length = traces["samples"].shape[1]
weights = np.where((taps >= 0) & (taps < length), weights, 0).astype(np.float32)
with open(sys.argv[2], "wb") as file:
    for first in range(0, len(traces), 100):
        part = traces[first : first + 100]
        made = np.zeros(len(part), [("header", "u1", 240), ("samples", "<f4", count)])
        made["header"] = part["header"]
        made["header"][:, 114:116] = np.array([count], "<u2").view("u1")
        made["samples"] = sum(row * part["samples"][:, at.clip(0, length - 1)] for row, at in zip(weights, taps))
        made.tofile(file)
