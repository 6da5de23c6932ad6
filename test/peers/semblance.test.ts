import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { MarineLine } from '../../src/demo/samples/marine-line';
import { floatsOf } from '../support/arrays';
import { ROOT, workspace } from '../support/run';
import { buildSu, readSu } from '../support/traces';

const { ok, sh, path } = workspace();
const SAMPLES = 500;
const spectra = (name) => readSu(readFileSync(path(name))).flatMap((trace) => trace.samples);

beforeAll(() => {
  const line = new MarineLine({ sampleCount: SAMPLES, noise: 0.5 });
  const traces = Array.from({ length: 48 }, (_, n) => line.trace(n % 24, 2 * (n % 24) + (n < 24 ? 0 : 1)));
  const header = (n) => ({ 21: n < 24 ? 7 : 8, 29: 1, 37: line.offsetOf(2 * (n % 24) + (n < 24 ? 0 : 1)) });
  writeFileSync(path('cdps.su'), buildSu({ traces: 48, samples: SAMPLES, header, value: (n, s) => traces[n][s] }));
  ok('velan -Ncdps.su --every=1 --vmin=1400 --vmax=2870 --dv=30 --gate=40 --spectra=ours.su'.split(' '));
});

function differences(theirs, from) {
  const ours = spectra('ours.su');
  expect(ours).toHaveLength(2 * 50 * SAMPLES);
  expect(theirs).toHaveLength(ours.length);
  return ours.flatMap((value, at) => (at % SAMPLES < from ? [] : Math.abs(value - theirs[at]))).sort((a, b) => b - a);
}

test("the semblance is NumPy's", () => {
  expect(sh(`/usr/bin/python3 -B ${ROOT}/scripts/bench/peers/semblance.py cdps.su peer.f32 1400 30 50 5`).status).toBe(
    0,
  );
  expect(differences(floatsOf(readFileSync(path('peer.f32'))), 0)[0]).toBeLessThan(1e-3);
});

// It must be built in the machine's own byte order.
const testWithSu = spawnSync('sh', ['-c', 'command -v suvelan']).status === 0 ? test : test.skip;

testWithSu("the semblance is suvelan's, whose gate lacks its last sample", () => {
  expect(sh('suvelan nv=50 fv=1400 dv=30 dtratio=1 nsmooth=11 < cdps.su > peer.su').status).toBe(0);
  const found = differences(spectra('peer.su'), 60);
  expect(found[found.length >> 1]).toBeLessThan(0.003);
  expect(found[Math.floor(found.length / 20)]).toBeLessThan(0.04);
});
