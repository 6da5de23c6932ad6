import { pickError, writeLine } from '../../scripts/bench/marine-lines';
import { MarineLine } from '../../src/demo/samples/marine-line';
import { workspace } from '../support/run';

const { ok, path } = workspace();

test.each([
  [1, { seed: 31, multiples: 0, waterDepth: [600, 520], frequency: 20, phase: 90, gradient: 0.75 }],
  [1, { seed: 32, waterDepth: [250, 300], seaBedReflectivity: 0.45, spreading: 1 }],
  [1.5, { seed: 33, noise: 3, waterDepth: [380, 460], nearOffset: 200, frequency: 32, gradient: 0.4 }],
])('the picks of a ray-traced line are within %d%% of the truth', (limit, settings) => {
  const line = new MarineLine({ shots: 90, ...(settings as object) });
  writeLine(path('line.sgy'), line);
  const { text, stderr } = ok(['velan', '-Nline.sgy', '--every=40']);
  expect(stderr).not.toMatch('warning');
  expect(new Set(text.match(/^\d+/gm)).size).toBeGreaterThanOrEqual(4);
  expect(pickError(line, text)).toBeLessThan(limit);
});
