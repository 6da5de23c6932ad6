import { readFileSync, writeFileSync } from 'node:fs';
import { expectError, workspace } from '../support/run';
import { CROSSING, csvRows, survey } from '../support/surveys';
import { buildSegy, readSegy } from '../support/traces';

const { ok, usp, path, scan, sh } = workspace();
const { bytes, cells, place, ties } = survey('rotated', { hole: false });
const segy = (name) => readSegy(readFileSync(path(name)));
const linesOf = (name) => segy(name).traces.map(({ at }) => [at(189), at(193)]);
const window = (line, ...more) => ok(['window', ...line.split(' '), ...more]);
const cellsWhere = (keep) => cells.filter(keep).map(({ il, xl }) => [il, xl]);
const cubeOf = (list, more = {}) =>
  buildSegy({ traces: list.length, header: (trace) => ({ 189: list[trace][0], 193: list[trace][1] }), ...more });

beforeAll(() => {
  writeFileSync(path('cube.sgy'), bytes);
  writeFileSync(path('bare.sgy'), survey('rotated', { hole: false, located: false }).bytes);
  writeFileSync(
    path('shots.sgy'),
    buildSegy({
      traces: 12,
      header: (n) => ({ 9: 7 + (n >> 2), 13: 1 + (n % 4), 21: 10 + (n % 4) + (n >> 2), 37: 100 * (n % 4) - 150 }),
    }),
  );
  const ring = (corners) => [...corners, corners[0]].map(([il, xl]) => place(il, xl));
  // The outer edges pass through traces, and the hole takes out one.
  const coordinates = [
    ring([
      [100, 20],
      [100, 35],
      [110, 20],
    ]),
    ring([
      [101, 22],
      [101, 24],
      [103, 24],
      [103, 22],
    ]),
  ];
  writeFileSync(path('area.geojson'), JSON.stringify({ type: 'Feature', geometry: { type: 'Polygon', coordinates } }));
  ok(['convert', '-Ncube.sgy', '-Ocube.usp']);
  ok(['mapextract', '-Ncube.sgy', ...CROSSING, '-Otop.csv']);
});
const inArea = ({ il, xl }) => (il - 100) / 2 + (xl - 20) / 3 <= 5 && !(il === 102 && xl === 23);

test('a sub-volume has the same samples, and headers that describe it', () => {
  const { stderr } = window('-Ncube.usp --inline 103:108 --crossline :32:6 --z 10:21 -Opart.usp');
  expect(stderr).toBe('');
  window('-Ncube.sgy --inline 103:108 --crossline :32:6 --z 10:21 -Opart.sgy');
  const kept = cells.filter(({ il, xl }) => il >= 104 && il <= 108 && [20, 26, 32].includes(xl));
  expect(segy('part.sgy').traces.map(({ at, samples }) => [at(189), at(193), at(109), at(115), ...samples])).toEqual(
    kept.map(({ il, xl, z }) => [il, xl, 12, 3, ...[12, 16, 20].map((time) => Math.fround(time - z))]),
  );
  const grid = { li: { first: 104, step: 2, count: 3 }, di: { first: 20, step: 6, count: 3 } };
  for (const name of ['part.sgy', 'part.usp'])
    expect(scan(name)).toMatchObject({ records: 3, traces: 9, samples: 3, start: 12, grid });
});

test('cards that give the old extent go, and integer samples stay integers', () => {
  const cards = ['MY SURVEY', 'INLINES: 1-3', 'TIME RANGE 0 TO 16 MS'];
  writeFileSync(
    path('carded.sgy'),
    cubeOf(
      [1, 2, 3].flatMap((il) => [
        [il, 5],
        [il, 6],
      ]),
      { cards, format: 2, value: (n, s) => 2 ** 30 + 10 * n + s },
    ),
  );
  window('-Ncarded.sgy --inline 2: --z 4::8 -Opart.sgy');
  const { text, traces, at } = segy('part.sgy');
  expect(text).toMatch(/MY SURVEY.*In-lines \.+ 2 to 3, step 1/);
  expect(text).not.toMatch(/INLINES: 1-3|TIME RANGE/);
  expect([at(3217), at(3221), at(3225)]).toEqual([8000, 2, 2]);
  expect(traces[0].samples).toEqual([2 ** 30 + 21, 2 ** 30 + 23]);
});

test('a cube that is sorted by cross-line, or only seems regular, gives the right traces', () => {
  const across = [9, 7, 5].flatMap((xl) => [1, 2, 3, 4].map((il) => [il, xl]));
  const swapped = Array.from({ length: 900 }, (_, n) => [1 + Math.floor(n / 30), 1 + (n % 30)]);
  [swapped[31], swapped[121]] = [swapped[121], swapped[31]];
  for (const list of [across, swapped]) {
    writeFileSync(path('odd.sgy'), cubeOf(list));
    window('-Nodd.sgy --inline 2 -Opart.sgy');
    expect(linesOf('part.sgy')).toEqual(list.filter(([il]) => il === 2));
  }
});

test('shots go by position, CDP and header words, from a file or a pipe', () => {
  const shots = () => segy('part.sgy').traces.map(({ at }) => 10 * at(9) + at(13));
  window('-Nshots.sgy --records 2: --traces ::2 -Opart.sgy');
  expect(shots()).toEqual([81, 83, 91, 93]);
  window('-Nshots.sgy --cdp 12 -Opart.sgy');
  expect(shots()).toEqual([73, 82, 91]);
  expect(sh("cat shots.sgy | usp window --where 'abs(offset) < 100 && fldr != 8' > part.sgy").status).toBe(0);
  expect(shots()).toEqual([72, 73, 92, 93]);
});

test('a polygon keeps its edges and not its holes, and USP is filled out', () => {
  window('-Ncube.sgy --polygon area.geojson -Opart.sgy');
  expect(linesOf('part.sgy')).toEqual(cellsWhere(inArea));
  window('-Nbare.sgy --polygon area.geojson -Opart.sgy', ...ties);
  expect(linesOf('part.sgy')).toEqual(cellsWhere(inArea));
  window('-Ncube.usp -Opart.usp --where', 'inline / 2 + crossline / 3 < 61.7');
  expect(scan('part.usp')).toMatchObject({ records: 6, traces: 36, deadTraces: 15 });
});

test('traces with delays of their own are cut at the same times', () => {
  writeFileSync(path('late.sgy'), buildSegy({ traces: 2, header: (n) => ({ 9: 1, 109: 8 * n }) }));
  window('-Nlate.sgy --z 4: -Opart.sgy');
  expect(segy('part.sgy').traces.map(({ at, samples }) => [at(109), ...samples])).toEqual([
    [4, 1001, 1002, 1003, 1004, 0, 0],
    [4, 0, 2000, 2001, 2002, 2003, 2004],
  ]);
});

test('shards join to the whole', () => {
  const line = '-Ncube.sgy --inline 102: --crossline 23:29 --z 8:40';
  window(`${line} -Opart.sgy`);
  for (const part of [1, 2]) window(`${line} --shard ${part}/2 -Oshard${part}.sgy`);
  ok(['gather', '-Nshard1.sgy', '-Nshard2.sgy', '-Ojoined.sgy']);
  expect(segy('joined.sgy').traceBytes).toEqual(segy('part.sgy').traceBytes);
});

test('a surface is cropped, on a grid or as scattered points', () => {
  const points = (name) => csvRows(ok(['scan', '--csv', '-N', name]).text);
  const sorted = (list) => list.map(String).sort();
  window('-Ntop.csv --polygon area.geojson --crossline 23: -Opart.csv');
  const kept = cells.filter((cell) => inArea(cell) && cell.xl >= 23);
  expect(sorted(points('part.csv').map((row) => row.map((each) => each.toFixed(2))))).toEqual(
    sorted(kept.map(({ il, xl, x, y, z }) => [il, xl, x, y, z].map((each) => each.toFixed(2)))),
  );
  const scattered = Array.from({ length: 30 }, (_, n) => [
    1000.5 + ((n * n * 37) % 499),
    2000.5 + ((n * n * n * 11) % 503),
    900 + n,
  ]);
  writeFileSync(path('wells.csv'), `x,y,depth_m\n${scattered.join('\n')}\n`);
  window('-Nwells.csv --z 905:920 -Opart.csv --where', 'x > 1100');
  expect(sorted(points('part.csv').map((row) => row.slice(2)))).toEqual(
    sorted(scattered.filter(([x, , z]) => x > 1100 && z >= 905 && z <= 920)),
  );
});

test.each([
  ['-Ncube.sgy', /nothing says what to keep/],
  ['-Ncube.sgy --inline 5-9', /must be FIRST:LAST/],
  ['-Ncube.sgy --inline 9:5', /must rise/],
  ['-Ncube.sgy --inline 101', /passes --inline[^]*in-lines 100 to 110/],
  ['-Ncube.sgy --z 0.5:1.5', /no sample[^]*0 to 236/],
  ['-Ncube.sgy --z ::6', /multiple of the sample interval, 4/],
  ['-Ncube.sgy --where a>0', /a value for each sample/],
  ['-Nshots.sgy --inline 1', /no in-line numbers/],
  ['-Nshots.sgy --records 0:2', /count from 1/],
  ['-Nbare.sgy --polygon area.geojson', /no coordinates/],
  ['-Ntop.csv --records 1', /it is a surface/],
])('%s is a wrong call', (line, message) => expectError(usp(['window', ...line.split(' '), '-Ono.sgy']), 2, message));
