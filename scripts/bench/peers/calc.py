"""calc.py IN.sgy OUT.sgy FACTOR: segyio decodes a line at a time, and NumPy scales it and writes it with its headers."""

import sys

import numpy as np
import segyio

source, target, factor = sys.argv[1:]
with segyio.open(source, ignore_geometry=True) as file, open(target, "wb") as output:
    file.mmap()
    raw = np.memmap(source, np.uint8, "r")
    trace = np.dtype([("header", "u1", 240), ("samples", ">f4", len(file.samples))])
    headers = np.asarray(raw[3600:]).view(trace)["header"]
    output.write(raw[:3600])
    for first in range(0, file.tracecount, 420):
        samples = file.trace.raw[first : first + 420]
        made = np.empty(len(samples), trace)
        made["header"], made["samples"] = headers[first : first + 420], samples * np.float32(factor)
        output.write(made.view(np.uint8))
