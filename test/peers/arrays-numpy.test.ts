// Arrays against NumPy, and smooth against SciPy.
import { writeFileSync } from 'node:fs';
import { workspace } from '../support/run';

const { sh, path } = workspace();
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

/** The script fails by its own assertions. */
function python(script) {
  const start =
    'import subprocess, numpy as np\ndef usp(line): subprocess.run(["usp", *line.split()], check=True, capture_output=True)\n';
  writeFileSync(path('check.py'), start + script);
  expect(sh(`${PYTHON} check.py`)).toMatchObject({ status: 0, stderr: '', text: 'agreed\n' });
}

test('every real type is read in either order, and what is written loads again', () =>
  python(`
values = np.random.default_rng(1).uniform(-100, 100, (3, 4, 5))
values[0, 0, :2] = 0, 1
for nth, kind in enumerate("<f2 >f2 <f4 >f4 <f8 >f8 g i1 u1 <i2 >u2 >i4 <u4 <i8 >u8 ?".split()):
    array = (abs(values) if "u" in kind else values).astype(kind)
    for order in "CF":
        array = np.asarray(array[0] if order == "F" and nth % 2 else array, order=order)
        np.save("in.npy", array)
        usp("convert -Nin.npy -Oout.f32 --format raw")
        assert np.array_equal(np.fromfile("out.f32", "<f4"), array.astype("f4").ravel()), (kind, order)
    usp("convert -Nin.npy -Oout.npy")
    assert np.array_equal(np.load("out.npy"), array), kind
large = np.asfortranarray(np.random.default_rng(2).random((70, 90, 500), "f4"))
with open("in.npy", "wb") as file:
    np.lib.format.write_array(file, large, version=(2, 0))
usp("convert -Nin.npy -Oout.npy")
assert np.array_equal(np.load("out.npy"), large)
print("agreed")
`));

test("smooth agrees with SciPy's gaussian_filter, also around a kept velocity", () =>
  python(`
from scipy.ndimage import gaussian_filter
for shape, horizontal, vertical in [((200, 301), 25, 20), ((200, 301), 310, 125), ((40, 50, 60), 45, 7), ((70, 50, 60), 130, 90)]:
    field = np.random.default_rng(3).uniform(1600, 2000, shape).astype("f4")
    field[..., 30:] += 1500
    field[25:33, ..., 10:40] = 4480
    np.save("in.npy", field)
    sigma = (horizontal / 20, horizontal / 25, vertical / 10)[-len(shape):]
    line = f"smooth -Nin.npy -Oout.npy --interval 10 --dx 25 --dy 20 --horizontal {horizontal} --vertical {vertical}"
    usp(line)
    assert np.allclose(np.load("out.npy"), 1 / gaussian_filter(1 / field, sigma), rtol=3e-4), shape
    usp(line + " --keep 4480")
    free = (field != 4480).astype("f8")
    mixed = gaussian_filter(free, sigma) / np.maximum(gaussian_filter(free / field, sigma), 1e-30)
    assert np.allclose(np.load("out.npy"), np.where(free, mixed, field), rtol=3e-4), shape
print("agreed")
`));
