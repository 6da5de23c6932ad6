// window, calc and scan on real files, against segyio with NumPy and SciPy.
import { writeFileSync } from 'node:fs';
import { data, describeWithData, workspace } from '../support/run';

const { sh, path } = workspace();
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

const START = `
import json, shlex, subprocess, numpy as np, segyio
DATA = ${JSON.stringify(data(''))}
def usp(line): return subprocess.run(["usp", *shlex.split(line)], check=True, capture_output=True, text=True).stdout
def read(path):
    with segyio.open(path, ignore_geometry=True) as file:
        words = {byte: file.attributes(byte)[:] for byte in (13, 29, 37, 71, 73, 81, 181, 185, 189, 193)}
        return file.trace.raw[:].astype(float), words, file.samples
`;

/** The script fails by its own assertions. */
function python(script) {
  writeFileSync(path('check.py'), `${START}${script}\nprint("agreed")\n`);
  expect(sh(`${PYTHON} check.py`)).toMatchObject({ status: 0, stderr: '', text: 'agreed\n' });
}

describeWithData('against NumPy', () => {
  test('a window of F3 is the same slice of its cube', () =>
    python(`
for name in "f3", "Format1msb":
    usp(f"window -N {DATA}/segy/{name}.sgy --inline 115:127:3 --crossline 880: --z 100:200:8 -O part.sgy")
    with segyio.open("part.sgy") as part:
        assert np.array_equal(segyio.tools.cube(part), segyio.tools.cube(f"{DATA}/segy/{name}.sgy")[4:17:3, 5:, 24:50:2])
        assert list(part.ilines) == [115, 118, 121, 124, 127] and list(part.samples) == list(range(100, 200, 8))
`));

  test('gain, words and kills on the Viking shots', () =>
    python(`
a, words, z = read(f"{DATA}/segy/viking.sgy")
usp(f"calc -N {DATA}/segy/viking.sgy --value 'a * (z / 1000) ** 2 * sqrt(abs(offset))' --set 'offset = sx - gx' --kill 'channel % 50 == 0' -O out.sgy")
found, after, _ = read("out.sgy")
dead = words[13] % 50 == 0
assert np.allclose(found, a * (z / 1000) ** 2 * np.sqrt(abs(words[37]))[:, None] * ~dead[:, None], rtol=1e-6, atol=0)
assert np.array_equal(after[29] == 2, dead) and np.array_equal(after[37], words[73] - words[81])
`));

  test("Volve's velocities below a real horizon, and the change that makes", () =>
    python(`
from scipy.ndimage import map_coordinates
cube, top = f"{DATA}/segy/volve-velocity.sgy", f"{DATA}/surfaces/volve/ekofisk-top.irap"
numbers = np.array(open(top).read().split(), float)
rows, dx, dy, columns, angle, x0, y0 = numbers[[1, 2, 3, 8, 9, 10, 11]]
a, words, z = read(cube)
turned = (words[181] / 100 - x0 + 1j * (words[185] / 100 - y0)) * np.exp(-1j * np.radians(angle))
depths = map_coordinates(numbers[19:].reshape(int(rows), int(columns)), [turned.imag / dy, turned.real / dx], order=1)
assert abs(depths.mean() - 2547.69) < 0.01
usp(f"calc -N {cube} --sample-domain depth --with top={top} --value 'a * (1 + 0.05 * clamp((z - top) / 200, 0, 1))' -O fast.sgy")
share = 0.05 * np.clip((z - depths[:, None]) / 200, 0, 1)
assert np.allclose(read("fast.sgy")[0], a * (1 + share), rtol=1e-6, atol=0)
usp(f"calc -N fast.sgy --with b={cube} --value 'a - b' -O change.sgy")
assert np.allclose(read("change.sgy")[0], a * share, rtol=0, atol=0.002)
`));

  test("scan's statistics", () =>
    python(`
for name in "viking", "f3", "volve-velocity":
    a = read(f"{DATA}/segy/{name}.sgy")[0]
    found = json.loads(usp(f"scan --json -N {DATA}/segy/{name}.sgy"))["statistics"]
    assert found["count"] == a.size and np.allclose([found["mean"], found["rms"]], [a.mean(), np.sqrt((a * a).mean())], rtol=1e-9)
    ranks = found["percentiles"]
    assert np.allclose(list(ranks.values()), np.percentile(a, list(map(int, ranks)), method="inverted_cdf"), rtol=1e-3, atol=0)
`));
});
