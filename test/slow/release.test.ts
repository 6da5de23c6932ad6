// The results that the releases gave.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import first from '../release/1ee64ca.json';
import second from '../release/5e6e0b0.json';
import { CORRECTED, digestOf, LISTINGS, RELEASES } from '../release/cases';
import { ROOT, workspace } from '../support/run';
import { readSegy, readSu } from '../support/traces';

const pinned = { ...first.results, ...second.results };

/** The release dropped a stack's bin centres on the way to SU. They are checked and cleared, and the rest must be as it was. */
function clearBinCentres(su: string, segy: string) {
  const bytes = readFileSync(su);
  const traces = readSu(bytes);
  const centres = readSegy(readFileSync(segy)).traces.map(({ at }) => [71, 181, 185, 181, 185].map((byte) => at(byte)));
  expect(traces.map(({ at }) => [71, 73, 77, 81, 85].map((byte) => at(byte)))).toEqual(centres);
  for (const trace of traces) trace.bytes.fill(0, 72, 88);
  writeFileSync(su, bytes);
}

/** By Dix's formula each RMS sample ends a layer. The blocked velocities must take the layers' time to every depth. */
function checkTravelTimes(interval: string, rms: string, step: number) {
  const [before, after] = [rms, interval].map((name) => readSegy(readFileSync(name)));
  const dt = before.at(3217, 'u16') / 1000;
  expect(after.traces).toHaveLength(before.traces.length);
  let worst = 0;
  before.traces.forEach(({ samples: v }, nth) => {
    const layer = (n) => Math.sqrt(n * v[n] ** 2 - (n - 1) * v[n - 1] ** 2);
    let [n, top, time] = [1, 0, 0];
    after.traces[nth].samples.slice(1).forEach((velocity, above) => {
      const depth = step * (above + 1);
      for (; n < v.length - 1 && top + (layer(n) * dt) / 2000 < depth; n++) top += (layer(n) * dt) / 2000;
      time += (2000 * step) / velocity;
      worst = Math.max(worst, Math.abs(time - (n - 1) * dt - (2000 * (depth - top)) / layer(n)));
    });
  });
  expect(worst).toBeLessThan(0.001);
}

const WORKED_OUT = { 'interval.sgy': (path) => checkTravelTimes(path('interval.sgy'), path('rms.sgy'), 25) };

describe.each(Object.entries(RELEASES))('release %s', (release, cases) => {
  const { ok, path } = workspace();
  beforeAll(() => cpSync(join(ROOT, 'samples'), path('samples'), { recursive: true }));

  test.each(cases.map(([line, output]) => ({ line, output })))('$line', ({ line, output }) => {
    const { stdout } = ok(line.split(' '));
    if (output && output in CORRECTED) return WORKED_OUT[output](path);
    if (output === 'deep.su') clearBinCentres(path(output), path('deep.sgy'));
    expect(digestOf(stdout, output && path(output))).toBe(pinned[line]);
  });

  if (release !== '1ee64ca') return;
  test.each(LISTINGS)('%s', (line, words) => {
    const { text, stderr } = ok(line.split(' '));
    for (const word of words) expect((text + stderr).replace(/ {2,}/g, '  ')).toContain(word.replace(/ {2,}/, '  '));
  });
});
