import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { CROSSING, csvRows, survey } from '../support/surveys';
import { buildSegy } from '../support/traces';

const { ok, usp, path } = workspace();
const { bytes, cells, ties } = survey('rotated, left-handed');
const table = (...flags) => csvRows(ok(['mapextract', '-Ncube.sgy', '--format=csv', ...flags]).text);

beforeAll(() => {
  writeFileSync(path('cube.sgy'), bytes);
  writeFileSync(path('bare.sgy'), survey('rotated, left-handed', { located: false }).bytes);
  writeFileSync(path('top.txt'), cells.map(({ x, y, z }) => `${x} ${y} ${-z}\n`).join(''));
});

describe('maps out', () => {
  test.each(['tif', 'irap', 'gri', 'charisma', 'sgy'])(
    'a .%s map lies on the horizon that it was made from',
    (type) => {
      ok(['mapextract', '-Ncube.sgy', ...CROSSING, `-Omap.${type}`, '--negative-down']);
      const rows = table(`--along=map.${type}`);
      expect(rows).toHaveLength(cells.length);
      rows.forEach(([, , , , z, value], nth) => {
        expect(z).toBeCloseTo(cells[nth].z, 1);
        expect(value).toBeCloseTo(0, 1);
      });
    },
  );

  test('a map that is stored as traces keeps its place on the ground', () => {
    const map = ok(['mapextract', '-Ncube.sgy', ...CROSSING]).stdout;
    const rows = csvRows(ok(['convert', '--format=csv'], map).text);
    for (const { il, xl, x, y, z } of cells)
      expect(rows.find((row) => row[0] === il && row[1] === xl)).toEqual(
        [il, xl, x, y, z].map((each) => expect.closeTo(each, 1)),
      );
  });

  test('without coordinates the run names --tie, which then places the map', () => {
    expectError(usp(['mapextract', '-Nbare.sgy', ...CROSSING, '-Obare.tif']), 2, 'no coordinates', '--tie');
    expect(existsSync(path('bare.tif'))).toBe(false);
    const { text } = ok(['mapextract', '-Nbare.sgy', ...CROSSING, '--format=xyz', '--negative-down', ...ties]);
    for (const { x, y, z } of cells)
      expect(csvRows(`x,y,z\n${text.replaceAll(' ', ',')}`)).toContainEqual([x, y, expect.closeTo(-z, 3)]);
  });

  test('other formats are named, with GDAL', () => {
    expectError(usp(['mapextract', '-Ncube.sgy', '-val0', '-Omap.nc']), 2, 'netCDF', 'GDAL');
    expectError(usp(['convert', '-Oout.tif'], 'ncols 2\nnrows 1\nxllcorner 0\n'), 1, 'ESRI ASCII', 'GDAL');
  });
});

describe('--along', () => {
  test('--shift and --window give the mean or RMS about the horizon', () => {
    for (const row of table('--along=top.txt', '--shift=-6', '--window=16')) expect(row[5]).toBeCloseTo(-6, 3);
    // The window holds 2, 6 and 10.
    for (const row of table('--along=top.txt', '--shift=6', '--window=8', '--statistic=rms'))
      expect(row[5]).toBeCloseTo(Math.sqrt(140 / 3), 3);
  });

  test('a coarser surface is interpolated, though it has no header to say that it has line numbers', () => {
    const corners = [100, 110].flatMap((il) => [20, 40].map((xl) => `${il} ${xl} ${il + xl}\n`));
    writeFileSync(path('corners.txt'), corners.join(''));
    expect(table('--along=corners.txt').map((row) => row[4])).toEqual(cells.map(({ il, xl }) => il + xl));
  });

  test('a horizon that cannot be placed, or lies below the traces, is reported', () => {
    expectError(usp(['mapextract', '-Nbare.sgy', '--along=top.txt', '-Oout.csv']), 2, 'no coordinates', '--tie');
    expect(ok(['mapextract', '-Ncube.sgy', '--along=top.txt', '--shift=999', '-Oout.csv']).stderr).toMatch(
      'beyond the ends of 41 traces',
    );
    expectError(usp(['mapextract', '--along=top.txt', '-val1']), 2, '-val is for a search');
  });
});

test.each([
  ['TDFN', '0TDFN  100   20\n1TDFN   0 1480 348 1613\n9TDFN2684 2891\n'],
  ['HANDVEL', 'HANDVEL 100     20\n0       1480    348     1613\n'],
  ['VELF', 'VELF         20         0 1480  348 1613\nVELF         22         0 1480  348 1613\n'],
  ['Q-file', 'C_SU_NAMES\nC_SU_ID,inline,crossline,tnmo,vnmo\nQ,100,20,40,1480\nQ,102,22,44,1500\n'],
])('%s picks are not taken for a table of points', (_, text) => {
  writeFileSync(path('picks.txt'), text);
  expectError(usp(['convert', '-Npicks.txt', '-Opicks.csv']), 1, 'velocity picks', 'usp vomit');
  expectError(usp(['mapextract', '-Ncube.sgy', '--along=picks.txt', '-Oout.csv']), 1, 'velocity picks, not a surface');
});

test('each trace follows its own delay', () => {
  const delays = [600, 600, 700];
  const header = (trace) => ({ 9: 1, 21: trace + 1, 109: delays[trace] });
  const line = buildSegy({ traces: 3, samples: 40, header, value: (trace, sample) => delays[trace] + 4 * sample });
  const last = (...flags) => csvRows(ok(['mapextract', '--format=csv', ...flags], line).text).map((row) => row.at(-1));
  expect(last('-val720', '-z0', '600')).toEqual([720, 720, 720]);
  writeFileSync(path('bottom.csv'), 'cdp,time\n1,710\n3,730\n');
  expect(last('--along=bottom.csv')).toEqual([710, 720, 730]);
});

test('arc seconds become degrees, and the run says so', () => {
  const line = buildSegy({
    traces: 1,
    header: () => ({ 71: -100, 73: -25452000, 77: 14940000, 89: 2 }),
    value: () => 1,
  });
  const { text, stderr } = ok(['mapextract', '-val1', '--format=csv'], line);
  expect(csvRows(text)[0].slice(2, 4)).toEqual([-70.7, 41.5]);
  expect(stderr).toMatch('arc seconds');
});

test('a picture has easting and northing, north up, and labelled contours', () => {
  const { text } = ok(['plot', '-Ntop.txt', '--format=svg', '--domain=time']);
  for (const words of ['>Easting<', '>Northing<', '>Time (ms)<', 'class="contour-label"'])
    expect(text).toContain(words);
  ok(['plot', '-Ncube.sgy', '--slice=100', '-Oslice.svg']);
  // Cross-lines grow to the west-north-west and in-lines to the north-east; the page's y runs south.
  const matrix = /class="ground" transform="matrix\(([^)]*)/.exec(readFileSync(path('slice.svg'), 'utf8'))[1];
  expect(matrix.split(' ').slice(0, 4).map(Number)).toEqual(
    [-0.8, -0.6, -0.6, 0.8].map((each) => expect.closeTo(each, 4)),
  );
});

describeWithData('surfaces from other software', () => {
  const points = (name, ...flags) =>
    csvRows(ok(['convert', '-N', data(`surfaces/${name}`), '--format=csv', ...flags]).text);

  test.each([
    ['reek-rms.zmap', 28507, 1554.6122, 1932.127],
    ['resqpy-rot45.irap', 12, 0.4229, 0.5195],
    ['charisma-points.txt', 15, 2797.476, 2895.529],
    ['f3-opendtect-xy-ilxl.dat', 829, 646.957, 686.521],
    ['f3-opendtect-nulls.dat', 825, 646.957, 686.521],
    ['troll-openworks.ijxyz', 2578, 1654.421, 16008.13],
  ])('%s has %d values', (name, count, min, max) => {
    const values = points(name)
      .map((row) => row.at(-1))
      .sort((a, b) => a - b);
    expect([values.length, values[0], values.at(-1)]).toEqual([count, expect.closeTo(min, 3), expect.closeTo(max, 3)]);
  });

  test.each(['petrel.zmap', 'petrel.irap'])('%s has its rows from south to north', (name) => {
    const row = (y) =>
      points(name)
        .filter((point) => point[1] === y)
        .map(([x, , z]) => `${x}:${z}`)
        .join(' ');
    expect([row(0), row(1000)]).toEqual(['5000:1 5250:4 5500:7', '5000:3 5250:6 5500:9 5750:12']);
  });
});
