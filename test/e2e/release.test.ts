// The results that the releases gave.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import first from '../release/1ee64ca.json';
import second from '../release/5e6e0b0.json';
import { digestOf, LISTINGS, RELEASES } from '../release/cases';
import { ROOT, workspace } from '../support/run';

const pinned = { ...first.results, ...second.results };

describe.each(Object.entries(RELEASES))('release %s', (release, cases) => {
  const { ok, path } = workspace();
  beforeAll(() => cpSync(join(ROOT, 'samples'), path('samples'), { recursive: true }));

  test.each(cases.map(([line, output]) => ({ line, output })))('$line', ({ line, output }) => {
    expect(digestOf(ok(line.split(' ')).stdout, output && path(output))).toBe(pinned[line]);
  });

  if (release !== '1ee64ca') return;
  test.each(LISTINGS)('%s', (line, words) => {
    const { text, stderr } = ok(line.split(' '));
    for (const word of words) expect((text + stderr).replace(/ {2,}/g, '  ')).toContain(word.replace(/ {2,}/, '  '));
  });
});
