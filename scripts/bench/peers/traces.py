"""USP, SEG-Y and SU files as NumPy arrays, for the peers and the checks."""

import numpy as np


def word(raw, offset, kind):
    return int(raw[offset : offset + np.dtype(kind).itemsize].view(kind)[0])


def is_usp(path):
    return np.fromfile(path, np.uint8, 1)[0] == 0


def mapped(path):
    """A memory map of the samples, a row a trace, taken as big-endian IEEE floats."""
    raw = np.memmap(path, np.uint8, "r")
    if is_usp(path):
        start, header, samples = 4 + word(raw, 0, ">i4"), 260, word(raw, 64, ">i4")
    else:
        start, header, samples = 3600, 240, word(raw, 3220, ">u2")
    return np.asarray(raw[start:]).view([("header", "u1", header), ("samples", ">f4", samples)])["samples"]


def su_traces(path):
    """A memory map of a little-endian SU file, with a `header` and `samples` for each trace."""
    raw = np.memmap(path, np.uint8, "r")
    return np.asarray(raw).view([("header", "u1", 240), ("samples", "<f4", word(raw, 114, "<u2"))])
