"""Plain NumPy for a little-endian SU file.

    stack.py sort IN.su OUT.su                      by CDP and offset
    stack.py stack IN.su OUT.su TIMES VELOCITIES    moveout by a sinc of 8 points, and each CDP's mean; ms and m/s
"""

import sys

import numpy as np
from traces import su_traces

traces = su_traces(sys.argv[2])
cdps, offsets = (traces["header"][:, at : at + 4].copy().view("<i4")[:, 0] for at in (20, 36))
order = np.lexsort((offsets, cdps))


def sort(file):
    for first in range(0, len(order), 1000):
        traces[order[first : first + 1000]].tofile(file)


def moveout(offset, velocities, step):
    """For each zero-offset sample, its input samples and their weights: muted above a stretch of 1.5, with 20 ms of taper."""
    count = len(velocities) - 1
    places = np.hypot(np.arange(count + 1), 1000 * offset / step / velocities)
    first = np.argmax(1.5 * np.diff(places) >= 1)
    places, taper = places[:-1], round(20 / step)
    gain = np.clip((np.arange(count) - first + 1) / (taper + 1), 0, 1) if first else 1
    taps = np.floor(places).astype(int) + np.arange(-3, 5)[:, None]
    weights = np.sinc(taps - places) * np.i0(4.5 * np.sqrt(1 - ((taps - places) / 4) ** 2))
    return taps.clip(0, count - 1), (weights / weights.sum(0) * gain * (places <= count - 1)).astype(np.float32)


def stack(file):
    step = traces["header"][0, 116:118].view("<u2")[0] / 1000
    picks = (np.array(text.split(","), float) for text in sys.argv[4:6])
    velocities = np.interp(step * np.arange(traces["samples"].shape[1] + 1), *picks)
    plans = {offset: moveout(offset, velocities, step) for offset in np.unique(offsets)}
    for gather in np.split(order, np.flatnonzero(np.diff(cdps[order])) + 1):
        flat = np.array([(traces["samples"][n][plans[offsets[n]][0]] * plans[offsets[n]][1]).sum(0) for n in gather])
        made = traces[gather[:1]]
        made["samples"] = flat.sum(0) / np.maximum(1, np.count_nonzero(flat, 0))
        made.tofile(file)


with open(sys.argv[3], "wb") as output:
    {"sort": sort, "stack": stack}[sys.argv[1]](output)
