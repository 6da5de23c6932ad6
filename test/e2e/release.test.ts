// The results that the releases gave.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import first from '../release/1ee64ca.json';
import second from '../release/5e6e0b0.json';
import { digestOf, LISTINGS, RELEASES } from '../release/cases';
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

describe.each(Object.entries(RELEASES))('release %s', (release, cases) => {
  const { ok, path } = workspace();
  beforeAll(() => cpSync(join(ROOT, 'samples'), path('samples'), { recursive: true }));

  test.each(cases.map(([line, output]) => ({ line, output })))('$line', ({ line, output }) => {
    const { stdout } = ok(line.split(' '));
    if (output === 'deep.su') clearBinCentres(path(output), path('deep.sgy'));
    expect(digestOf(stdout, output && path(output))).toBe(pinned[line]);
  });

  if (release !== '1ee64ca') return;
  test.each(LISTINGS)('%s', (line, words) => {
    const { text, stderr } = ok(line.split(' '));
    for (const word of words) expect((text + stderr).replace(/ {2,}/g, '  ')).toContain(word.replace(/ {2,}/, '  '));
  });
});
