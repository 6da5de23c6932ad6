import { readFileSync, writeFileSync } from 'node:fs';
import { gathers, SHOTS } from '../support/gathers';
import { expectError, workspace } from '../support/run';
import { buildUsp, readSegy, readSu, readUsp } from '../support/traces';

const { ok, usp, path, scan } = workspace();
const numbered = (headers, su = false) => gathers(headers, { su, samples: 3, value: (n) => n });
const read = (name) => readFileSync(path(name));
const orderBy = (...keys) =>
  SHOTS.map((_, n) => n).sort((a, b) => keys.map((key) => key(SHOTS[a]) - key(SHOTS[b])).find(Boolean) ?? 0);
const recordsIn = (name, ...args) => scan(name, ...args).records;

beforeAll(() => {
  writeFileSync(path('shots.sgy'), numbered(SHOTS));
  writeFileSync(path('shots.su'), numbered(SHOTS, true));
  ok(['convert', '-Nshots.sgy', '-Oshots.usp']);
});

test.each([
  ['cdp,offset', [(h) => h[21], (h) => h[37]]],
  ['DphInd, -DstSgn', [(h) => h[21], (h) => -h[37]]],
  ['-21', [(h) => -h[21]]],
  ['gx:desc,tracf', [(h) => -h[81], (h) => h[13]]],
])('--by %s moves whole traces, and keeps the order of equals', (by, keys) => {
  const { stdout, stderr } = ok(['sort', '--by', by], read('shots.sgy'));
  const before = readSegy(read('shots.sgy')).traces;
  expect(readSegy(stdout).traces.map(({ bytes }) => bytes)).toEqual(orderBy(...keys).map((n) => before[n].bytes));
  expect(stderr).toBe('');
});

test('CDP gathers in SU are the very same traces', () => {
  const before = readSu(read('shots.su'));
  const wanted = orderBy((h) => h[21]).map((n) => before[n].bytes);
  expect(ok(['sort', '-Nshots.su', '--by=cdp']).stdout).toEqual(Buffer.concat(wanted));
});

describe.each(['sgy', 'su', 'usp'])('the first key is the record in %s', (to) => {
  test.each([
    ['sgy', 'cdp', 18],
    ['su', 'offset', 8],
    ['usp', 'gx', 13],
  ])('from %s by %s', (from, key, records) => {
    ok(['sort', `-Nshots.${from}`, '--by', key, `-Osorted.${to}`]);
    expect(recordsIn(`sorted.${to}`)).toBe(records);
    expect(JSON.parse(ok(['scan', '--json'], read(`sorted.${to}`)).text).records).toBe(records);
  });
});

test('the record outlasts a conversion, and gives way to the next sort', () => {
  ok(['sort', '-Nshots.sgy', '--by=offset', '-Ooffsets.sgy']);
  expect(readSegy(read('offsets.sgy')).at(3229)).toBe(7);
  ok(['convert', '-Noffsets.sgy', '-Ooffsets.su']);
  expect(recordsIn('offsets.su')).toBe(8);
  ok(['sort', '-Noffsets.su', '--by=fldr,tracf', '-Oback.su']);
  expect(recordsIn('back.su')).toBe(6);
  expect(readSu(read('back.su')).map(({ at }) => at(229, 'i16'))).toEqual(SHOTS.map(() => 0));
});

test('USP gathers are padded and numbered, and sorting them back leaves the padding out', () => {
  expect(ok(['sort', '-Nshots.usp', '--by=cdp,offset', '-Ocdps.usp']).stderr).toMatch(/padded to 4 traces each/);
  const { line, traces } = readUsp(read('cdps.usp'));
  expect([line.NumRec, line.NumTrc]).toEqual([18, 4]);
  expect(traces.slice(8, 12).map(({ words }) => [words.RecNum, words.TrcNum, words.DstSgn, words.StaCor])).toEqual([
    [3, 1, 250, 0],
    [3, 2, 350, 0],
    [3, 3, 0, 30000],
    [3, 4, 0, 30000],
  ]);
  expect(ok(['sort', '-Ncdps.usp', '--by=fldr,tracf', '-Oback.usp']).stderr).toMatch(/left out, 24 dead traces/);
  expect(readUsp(read('back.usp')).traceBytes).toEqual(readUsp(read('shots.usp')).traceBytes);
});

test('USP traces without permanent numbers keep their old ones there', () => {
  const { traces } = readUsp(ok(['sort', '--by=TrcNum'], buildUsp({ records: 2, traces: 3 })).stdout);
  expect(traces.map(({ words }) => `${words.RecNum}${words.TrcNum}${words.PrRcNm}${words.PrTrNm}`).join()).toBe(
    '1111,1221,2112,2222,3113,3223',
  );
});

test('a key that is unknown, absent or never set is named', () => {
  expectError(usp(['sort', '-Nshots.sgy']), 2, '--by is required');
  expectError(usp(['sort', '-Nshots.sgy', '--by=ofset']), 2, 'no header word "ofset"', 'offset');
  expectError(usp(['sort', '-Nshots.sgy', '--by=RecInd']), 2, 'has no RecInd', '--map');
  expectError(usp(['sort', '-Nshots.sgy', '--by=ep']), 1, 'ep is 0 on every trace');
  expect(ok(['sort', '-Nshots.sgy', '--by=cdp,ep']).stderr).toMatch('ep is 0 on every trace');
});
