"""semblance.py IN.su OUT.f32 VMIN DV COUNT HALF: the semblance of each CDP of sorted traces, with a stretch mute of 1.5.

The gate takes in HALF samples each way. OUT has a row of floats for each CDP and velocity.
"""

import sys

import numpy as np
from traces import su_traces

traces = su_traces(sys.argv[1])
first, step, count, half = (int(word) for word in sys.argv[3:7])
header = np.ascontiguousarray(traces["header"])
cdps, offsets = (header[:, at : at + 4].copy().view("<i4")[:, 0] for at in (20, 36))
interval = header[0, 116:118].view("<u2")[0] / 1e6
length = traces["samples"].shape[1]
times = np.arange(length)


def gated(values):
    return np.convolve(values, np.ones(2 * half + 1), "same")


with open(sys.argv[2], "wb") as file:
    for members in np.split(np.arange(len(cdps)), np.flatnonzero(np.diff(cdps)) + 1):
        gather = np.pad(traces["samples"][members], ((0, 0), (0, 1)))
        for velocity in first + step * np.arange(count):
            places = np.hypot(times, offsets[members, None] / (velocity * interval))
            live = (places <= 1.5 * times) & (places <= length - 1)
            whole = np.minimum(places, length - 1).astype(int)
            low, high = (np.take_along_axis(gather, whole + more, 1) for more in (0, 1))
            moved = np.where(live, low + (places - whole) * (high - low), 0)
            above, below = gated(moved.sum(0) ** 2), gated(live.sum(0) * (moved**2).sum(0))
            np.divide(above, below, out=np.zeros(length), where=below > 0).astype("<f4").tofile(file)
