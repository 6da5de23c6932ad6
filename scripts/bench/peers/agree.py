"""Fails unless usp's result agrees with a peer's.

    agree.py samples OURS THEIRS [TOLERANCE [SHARE]]   equal within a relative tolerance, but for that share of them
    agree.py waves OURS THEIRS TOLERANCE               equal within that share of the largest sample
    agree.py geometry OURS.sgy THEIRS.sgy              the same shot points, CDPs, offsets and samples
    agree.py mirror OURS SHOTS.sgy N                   each shot padded as numpy.pad reflects it
"""

import sys

import numpy as np
import segyio
from traces import is_usp, mapped, su_traces

CHANNELS = 240


def rows(path, samples=None):
    if path.endswith(".f32"):
        return np.memmap(path, np.float32, "r").reshape(-1, samples)
    if path.endswith(".su"):
        return su_traces(path)["samples"]
    return mapped(path) if is_usp(path) else segyio.open(path, ignore_geometry=True).trace.raw


def samples(ours, theirs, tolerance=0, share=0):
    ours = rows(ours)
    width = ours[0:1].shape[1]
    theirs = rows(theirs, width)
    assert len(ours) == len(theirs), "the trace counts differ"
    parts = (slice(first, first + 1000) for first in range(0, len(ours), 1000))
    wrong = sum((~(abs(ours[part] - theirs[part]) <= float(tolerance) * abs(theirs[part]))).sum() for part in parts)
    assert wrong <= float(share) * len(ours) * width, f"{wrong} samples differ"


def waves(ours, theirs, tolerance):
    ours, theirs = rows(ours), rows(theirs)
    assert ours.shape == theirs.shape, f"the shapes are {ours.shape} and {theirs.shape}"
    for first in range(0, len(ours), 1000):
        part = slice(first, first + 1000)
        error = abs(ours[part] - theirs[part]).max() / abs(theirs[part]).max()
        assert error <= float(tolerance), f"samples differ by {error} from trace {first + 1} on"


def geometry(ours, theirs):
    files = [segyio.open(path, ignore_geometry=True) for path in (ours, theirs)]
    for byte in (17, 21, 37):
        assert np.array_equal(*(file.attributes(byte)[:] for file in files)), f"byte {byte} differs"
    samples(ours, theirs)


def mirror(ours, shots, size):
    ours, shots, added = rows(ours), rows(shots), int(size) - 1
    length = CHANNELS + 2 * added
    assert len(ours) * CHANNELS == len(shots) * length, "the trace counts differ"
    for shot in range(len(shots) // CHANNELS):
        padded = np.pad(shots[shot * CHANNELS : (shot + 1) * CHANNELS], ((added, added), (0, 0)), "reflect")
        assert np.array_equal(ours[shot * length : (shot + 1) * length], padded), f"shot {shot + 1} differs"


{"samples": samples, "waves": waves, "geometry": geometry, "mirror": mirror}[sys.argv[1]](*sys.argv[2:])
