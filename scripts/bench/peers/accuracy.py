"""Grids a model from some of its traces, with usp and with a peer, and measures both on the other traces.

    accuracy.py volve|marmousi MODEL.sgy DRAWS SEED NODE USP.JS

prints, as JSON, each method's RMS error in each draw. A draw of Volve is 30 to 90 random traces. A draw of Marmousi is
every 8th to 32nd trace, from a random first one.
"""

import json
import subprocess
import sys

import numpy as np
import segyio
from scipy.interpolate import RBFInterpolator, interp1d

survey, path, draws, seed, *program = sys.argv[1:]
random = np.random.default_rng(int(seed))
with segyio.open(path, ignore_geometry=True) as file:
    model = file.trace.raw[:].astype(float)
    places = np.column_stack([file.attributes(byte)[:] for byte in (181, 185)]) / 100
raw = np.fromfile(path, np.uint8)
traces = raw[3600:].reshape(len(model), -1)


def usp(line):
    subprocess.run([*program, *line.split()], check=True, capture_output=True)


def gridded(flags):
    usp(f"vi3d -Ncontrols.sgy -Ocube.sgy --like {path} --sample-domain depth --no-flush {flags}")
    with segyio.open("cube.sgy", ignore_geometry=True) as file:
        return file.trace.raw[:]


def volve(count):
    chosen = np.sort(random.choice(len(model), count, replace=False))
    spline = RBFInterpolator(places[chosen], model[chosen], kernel="thin_plate_spline")
    kriging = ["", " --horizon horizon.csv", " --align", " --horizon horizon.csv --align"]
    return chosen, spline(places), ["-tol auto", "--kernel linear", *(f"--kernel kriging{rest}" for rest in kriging)]


def marmousi(step):
    chosen = np.arange(random.integers(step), len(model), step)
    line = interp1d(chosen, model[chosen], axis=0)(np.clip(np.arange(len(model)), chosen[0], chosen[-1]))
    return chosen, line, [f"--kernel {kernel}{rest}" for kernel in ("linear", "kriging") for rest in ("", " --align")]


if survey == "volve":
    usp(f"mapextract -N{path} -Ohorizon.csv -val3500 --match cross --sample-domain depth")
draw, sizes = {"volve": (volve, (60, 30, 90, 45, 75)), "marmousi": (marmousi, (16, 8, 32, 12, 24))}[survey]
errors = {}
for size in np.resize(sizes, int(draws)):
    chosen, theirs, methods = draw(size)
    np.concatenate([raw[:3600], traces[chosen].ravel()]).tofile("controls.sgy")
    for name, result in [("peer", theirs), *((flags, gridded(flags)) for flags in methods)]:
        errors.setdefault(name, []).append(np.sqrt(np.mean(np.delete(result - model, chosen, axis=0) ** 2)))
print(json.dumps(errors))
