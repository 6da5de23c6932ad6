// Models in GeoJSON and unif2, and how the field and its backdrop are placed.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { floatsOf, readRsf } from '../support/arrays';
import { mxcText, rectangle } from '../support/models';
import { data, describeWithData, expectError, ROOT, workspace } from '../support/run';
import { buildSegy, buildSu, readSegy, readSu } from '../support/traces';

const { usp, ok, path } = workspace();
const write = (name, content) => writeFileSync(path(name), content);
const feature = (type, coordinates, properties) => ({ type: 'Feature', properties, geometry: { type, coordinates } });
const level = (z, properties) =>
  feature(
    'LineString',
    [
      [0, z],
      [100, z],
    ],
    properties,
  );
const drawing = (...features) => JSON.stringify({ type: 'FeatureCollection', features });
const GRID = ['--dx=25', '--dz=25', '--nz=5'];

function fill(model, args = GRID) {
  const { stdout, stderr } = ok(['mxcvel', '-M-', '--format=rsf', ...args], model);
  const { keys, values } = readRsf(stdout);
  return { stderr, traces: Array.from({ length: keys.n2 }, (_, i) => values.slice(i * keys.n1, (i + 1) * keys.n1)) };
}

describe('GeoJSON', () => {
  test('lines in any order carry the layers below them, in all three forms of velocity', () => {
    const { traces, stderr } = fill(
      drawing(
        level(75, { x1: 0, z1: 0, v1: 3000, x2: 100, z2: 0, v2: 3100, x3: 0, z3: 100, v3: 3400, velocity: null }),
        level(0, { Velocity: '1500' }),
        level(25, { velocity: 2000, dvdz: 2, z0: 25, dvdx: 1 }),
      ),
    );
    expect(traces).toEqual([0, 25, 50, 75, 100].map((x) => [1500, 2000 + x, 2050 + x, 3300 + x, 3400 + x]));
    expect(stderr).toBe('');
  });

  test('polygons lie over the layers in file order, with their holes and all their parts', () => {
    const { traces } = fill(
      drawing(
        feature('Polygon', [rectangle(10, 10, 90, 90), rectangle(40, 40, 60, 60)], { velocity: 4 }),
        level(0, { velocity: 1 }),
        feature('MultiPolygon', [[rectangle(0, 0, 30, 30)], [rectangle(20, 20, 30, 60)]], { velocity: 7 }),
      ),
    );
    expect(traces.map((trace) => trace.join(''))).toEqual(['77111', '77741', '14141', '14441', '11111']);
  });

  test('a section drawn downward in a GIS is turned over, but its gradient is still by depth', () => {
    const { traces, stderr } = fill(
      drawing(level(0, { velocity: 1500 }), level(-50, { velocity: 2000, dvdz: 1, z0: -50 })),
    );
    expect(traces[0]).toEqual([1500, 1500, 2000, 2025, 2050]);
    expect(stderr).toMatch('negative depths');
  });

  test('what lies above the first line is a gap', () =>
    expect(fill(drawing(level(50, { velocity: 2000 }))).stderr).toMatch(
      /warning: no region covers x 0 to 100, z 0 to 25[^]*line at the surface/,
    ));

  test('cards and flags overrule the file', () => {
    const { traces } = fill(drawing(level(0, { velocity: 1500 }), level(50, {})), [
      ...GRID,
      '--vmax=2500',
      '--cards=VELO\n2 0 0 3000',
    ]);
    expect(traces[4]).toEqual([1500, 1500, 2500, 2500, 2500]);
  });

  test('the salt sample gives the same field in both forms', () => {
    const sample = (name) => join(ROOT, 'samples', name);
    const field = (...args) => ok(['mxcvel', '--format=raw', ...args]).stdout;
    expect(
      field(`-M${sample('salt.geojson')}`).equals(field(`-M${sample('salt.mxc')}`, `-C${sample('salt.cards')}`)),
    ).toBe(true);
  });

  test.each([
    [drawing(level(0, { velocity: 1500 })), [], 2, 'the grid needs --dx, --nz, --dz'],
    [drawing(level(0, { name: 'Sea' }), level(50, { velocity: 1 })), GRID, 1, 'feature 1 (Sea): it has no velocity'],
    [drawing(level(0, { velocity: 100, dvdz: -2 })), GRID, 1, 'its gradient reaches -100'],
    [drawing(level(0, { velocity: '1,500' })), GRID, 1, 'velocity must be a number'],
    [
      drawing(
        feature(
          'LineString',
          [
            [0, 0],
            [60, 5],
            [50, 9],
            [100, 9],
          ],
          {},
        ),
      ),
      GRID,
      1,
      'turns back at x 50',
    ],
    [drawing(level(0, { velocity: 1500 })).slice(0, -9), GRID, 1, 'cut short'],
    [drawing(level(0, { velocity: 1500 })), ['--dx=1', '--dz=1', '--nx=9000000', '--nz=1000000'], 2, 'too large'],
  ])('refusal %#', (model, args, status, message) =>
    expectError(usp(['mxcvel', '-M-', '-Ox.usp', ...args], model), status, message),
  );
});

describeWithData('unif2', () => {
  const model = () => readFileSync(data('models/syncline.unif2'));
  const cards = '--cards=0 5 500 1000 4 100 0\nVELO\n1 0 0 1500';

  test('layer 1 is the top one, and the last runs to the bottom of the grid', () => {
    // The boundary is at 1000, 1100, 1300, 1150 and 1000 under these traces.
    const waterSamples = fill(model(), [`${cards}\n2 0 0 2000`]).traces.map((trace) => trace.indexOf(2000));
    expect(waterSamples).toEqual([0, 1, 3, 2, 0]);
  });

  test('the last layer needs a card', () =>
    expectError(usp(['mxcvel', '-M-', '-Ox.usp', cards], model()), 1, 'region 2 has no velocity card'));
});

describe('mxc', () => {
  const borders = [0, 100, 0, 100];
  beforeAll(() => {
    write('box.mxc', mxcText({ borders, regions: [rectangle(0, 0, 100, 100)] }));
    write('base.mxc', mxcText({ borders, regions: [rectangle(0, 80, 100, 100)] }));
  });
  const box = (cards, ...args) => ok(['mxcvel', '-Mbox.mxc', '-Um', '-C-', ...args], cards).stdout;
  const over = (backdrop, args = []) => {
    const cards = '--cards=0 5 25 0 5 25 0\nVELO\n1 0 0 4500';
    return floatsOf(ok(['mxcvel', '-N-', '-Mbase.mxc', cards, '-Um', '--format=raw', ...args], backdrop).stdout);
  };
  const firstSamples = (values) => values.filter((_, at) => at % 5 === 0);
  const SECTION = { traces: 9, samples: 5, interval: 25000, value: (i) => 1500 + 100 * i };

  test('says that horizons beside regions are not layers', () => {
    const model = mxcText({
      horizons: [
        [
          [0, 50],
          [1000, 50],
        ],
      ],
      regions: [rectangle(0, 0, 1000, 500)],
    });
    expectError(
      usp(['mxcvel', '-M-', '-Ox.usp', '--cards=0 5 25 0 5 25 0\n1 0 0 1500\n2 0 0 2000'], model),
      1,
      'there is no region 2',
      'horizons are not layers',
    );
  });

  test('an empty cell is a 0 in its own place', () => {
    expect(floatsOf(box('0,1,100,0,3,25,0\nVELO,1\n1,0,0,1500,,50,2000', '--format=raw'))).toEqual([1500, 1750, 2000]);
    expect(readRsf(box('0,2,100,,3,250,6000\nVELO,1\n1,0,0,1500', '--format=rsf')).keys).toMatchObject({
      n1: 3,
      d1: 250,
      o1: 0,
    });
  });

  test('a backdrop is placed by bytes 73 and 81', () => {
    const header = (i) => ({ 71: -10, 73: 125 * i, 81: 125 * i });
    expect(firstSamples(over(buildSegy({ ...SECTION, header })))).toEqual([1500, 1700, 1900, 2100, 2300]);
  });

  test("a backdrop is placed by SU's f2", () => {
    const su = buildSu({ ...SECTION, interval: 0, header: (i) => ({ 1: i + 1, 29: 130 }) });
    for (let at = 0; at < su.length; at += 260)
      [25, 0, 12.5, -25].forEach((value, nth) => su.writeFloatLE(value, at + 180 + 4 * nth));
    expect(firstSamples(over(su))).toEqual([1700, 1900, 2100, 2300, 2300]);
  });

  test("each of a backdrop's traces starts at its own delay", () => {
    const delayed = buildSegy({
      ...SECTION,
      traces: 5,
      value: (i, j) => 1000 + 25 * j + (i > 1 ? 50 : 0),
      header: (i) => ({ 181: 25 * i, 109: i > 1 ? 50 : 0 }),
    });
    expect(over(delayed).slice(5, 15)).toEqual([1000, 1025, 1050, 1075, 4500, 1050, 1050, 1050, 1075, 4500]);
  });

  test('SEG-Y has one coordinate scalar', () => {
    const { traces } = readSegy(box('0 9 12.5 0 5 25 0\n1 0 0 2000', '--format=segy'));
    expect(traces.map((trace) => [trace.at(71), trace.at(181)])).toEqual(traces.map((_, i) => [-10, 125 * i]));
  });

  test('SU is marked as depth, and has its first x in f2', () => {
    const [first] = readSu(box('-25 5 25 0 5 25 0\n1 0 0 4500', '--format=su'));
    expect([first.at(29), first.at(193, 'f32')]).toEqual([130, -25]);
  });

  test('USP keeps a depth step of 0.00125, and refuses a trace spacing that it would round', () => {
    const field = box('0 5 0.025 0 5 0.00125 0\n1 0 0 2', '--format=usp');
    expect(readRsf(ok(['convert', '--format=rsf'], field).stdout).keys).toMatchObject({ d1: 0.00125, d2: 0.025 });
    expect(() => box('0 5 0.0125 0 5 25 0\n1 0 0 2', '--format=usp')).toThrow('a dx of 0.0125 would become 0.013');
  });

  test.each(['segy', 'su'])('%s keeps steps of 0.0125 and 0.00125', (format) => {
    const field = box('0 5 0.0125 0 5 0.00125 0\n1 0 0 2', `--format=${format}`);
    expect(readRsf(ok(['convert', '--format=rsf'], field).stdout).keys).toMatchObject({ d1: 0.00125, d2: 0.0125 });
  });
});

test.each([
  ['regions inside wider borders', mxcText({ regions: [rectangle(0, 0, 900, 300), rectangle(100, 200, 500, 450)] })],
  [
    'layers',
    mxcText({
      horizons: [
        [
          [0, 100],
          [1000, 300],
        ],
      ],
    }),
  ],
  ['unif2 boundaries', '0 0\n1000 0\n1 -99999\n0 100\n1000 300\n1 -99999\n'],
])('%s give the same field once turned into GeoJSON', async (_, model) => {
  const { modelToGeoJson, mxcvel } = createRequire(__filename)(join(ROOT, 'dist/core.js'));
  const cards = '-100 14 100 -50 14 50 2900\n1 0 0 1500 0 500 1900\n2 0 0 2500 1000 0 2700 0 500 3000';
  const { geojson } = await modelToGeoJson(model, { cards });
  expect([...(await mxcvel(geojson)).data]).toEqual([...(await mxcvel(model, { cards })).data]);
});
