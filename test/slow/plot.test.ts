import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { BLACK, expectColour, GREY, readPicture, VIRIDIS, WHITE } from '../support/pictures';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { buildSegy, buildUsp } from '../support/traces';

const { ok, usp, sh, path } = workspace();
const args = (file, flags) => ['plot', '-N', file, ...flags.split(' ').filter(Boolean)];
const drawn = (file, flags = '') => readPicture(ok(args(file, `${flags} --format svg`)).text);
const painted = (file, flags = '') =>
  readPicture(ok(args(file, `${flags} --format svg`)).text, ok(args(file, flags)).stdout);

// Shots of 100 channels, 25 m apart. A peak lies at 400 ms on shot 1 and 600 ms on shot 2, and a trough at 800 ms.
const shots = (traces, samples = 250) =>
  buildUsp({
    traces,
    samples,
    line: { UnitFl: 1 },
    header: (record, trace) => ({ RecNum: 51 + record, TrcNum: trace + 1, DstSgn: 100 + 25 * trace }),
    value: (n, s) => (Math.abs(s - (n < traces ? 100 : 150)) < 4 ? 7 : Math.abs(s - 200) < 4 ? -7 : 0),
  });
writeFileSync(path('shots.usp'), shots(100));

// In-lines 11 to 19 and cross-lines 101 to 121; 2000 m/s, but 4000 beyond in-line 16 and cross-line 110 below 200 ms.
const fast = (li, di, s) => li > 16 && di > 110 && s >= 50;
writeFileSync(
  path('cube.sgy'),
  buildSegy({
    traces: 9 * 21,
    samples: 100,
    header: (n) => ({ 189: 11 + Math.floor(n / 21), 193: 101 + (n % 21) }),
    value: (n, s) => (fast(11 + Math.floor(n / 21), 101 + (n % 21), s) ? 4000 : 2000),
  }),
);

describe('a gather', () => {
  test('is grey, with its reflectors at their times, downward', () => {
    const { x, y, bar, words, colourAt } = painted('shots.usp');
    expect([x.name, y.name, bar]).toEqual(['Offset (m)', 'Time (ms)', [7, -7, 'Amplitude']]);
    expect(words[0]).toBe('shots.usp: record 1 (numbered 51)');
    expect(y.placeOf(800)).toBeGreaterThan(y.placeOf(400));
    for (const [time, colour] of [
      [376, GREY],
      [400, BLACK],
      [424, GREY],
      [600, GREY],
      [800, WHITE],
    ])
      expectColour(colourAt(1000, time), colour);
  });

  test('is chosen by --record, the same from a pipe', () => {
    const { colourAt, svg } = painted('shots.usp', '--record 2 --title t');
    expectColour(colourAt(1000, 400), GREY);
    expectColour(colourAt(1000, 600), BLACK);
    expect(sh('cat shots.usp | usp plot --record 2 --title t --format svg').text).toBe(svg);
  });

  test('of few traces has wiggles, whose peaks are filled to the right', () => {
    writeFileSync(path('few.usp'), shots(6));
    const { colourAt } = painted('few.usp');
    expect(Math.max(...colourAt(155, 400))).toBeLessThan(50);
    expect(Math.min(...colourAt(155, 600))).toBeGreaterThan(220);
  });

  test('is clipped at a percentile, so one spike does not hide it', () => {
    const value = (n, s) => (n + s === 0 ? 1e6 : (s % 2 ? 1 : -1) * (1 + Math.floor(s / 2)));
    writeFileSync(path('spike.usp'), buildUsp({ records: 1, traces: 80, samples: 200, value }));
    // Sizes 1 to 100 are equally common.
    expect(drawn('spike.usp', '--clip 49.5').bar).toEqual([50, -50, 'Amplitude']);
    expect(drawn('spike.usp').words[1]).toMatch('amplitude -100 to 1000000');
  });

  test('of far more traces than pixels is thinned, and keeps its true extent', () => {
    const value = (n, s) => (n >= 30_000 && s > 10 ? 1 : -1);
    writeFileSync(path('long.usp'), buildUsp({ records: 1, traces: 40_000, samples: 20, value, header: () => ({}) }));
    const { colourAt, words } = painted('long.usp');
    expect(words[1]).toMatch(/^40,?000 traces of 20 samples/);
    expectColour(colourAt(29_500, 64), WHITE);
    expectColour(colourAt(30_500, 64), BLACK);
  });
});

describe('a velocity cube', () => {
  test('shows its middle line unless told', () => {
    expect(drawn('cube.sgy').words[0]).toBe('cube.sgy: in-line 15');
  });

  test.each([
    [
      '--inline 18',
      'Cross-line',
      'Time (ms)',
      [115, 300],
      [
        [105, 300],
        [115, 100],
      ],
    ],
    [
      '--crossline 115',
      'In-line',
      'Time (ms)',
      [18, 300],
      [
        [16, 300],
        [18, 100],
      ],
    ],
    [
      '--slice 300',
      'Cross-line',
      'In-line',
      [111, 17],
      [
        [110, 17],
        [111, 16],
      ],
    ],
  ])('%s has the fast body in its place', (flags, across, down, inside, outside) => {
    const { x, y, bar, colourAt } = painted('cube.sgy', flags);
    expect([x.name, y.name, bar]).toEqual([across, down, [4000, 2000, 'Velocity (m/s)']]);
    expectColour(colourAt(...inside), VIRIDIS.high);
    for (const place of outside) expectColour(colourAt(...place), VIRIDIS.low);
  });

  test('takes its colours from --min and --max, and its size from --width and --height', () => {
    const { bar, colourAt, image } = painted('cube.sgy', '--inline 18 --min 1000 --max 3000 --width 900 --height 600');
    expect([bar[0], bar[1], image.width, image.height]).toEqual([3000, 1000, 900, 600]);
    expectColour(colourAt(105, 100), VIRIDIS.middle);
  });

  test('gives a map whose nulls are blank and stay out of its colours', () => {
    ok('mapextract -Ncube.sgy -val4000 -dz10 -Omap.usp'.split(' '));
    const { x, y, words, colourAt } = painted('map.usp', '--domain depth --units m');
    expect([x.name, y.name]).toEqual(['Cross-line', 'In-line']);
    expect(words).toEqual(expect.arrayContaining(['map.usp: map of the value 4000', '500', 'Depth (m)']));
    expectColour(colourAt(105, 13), WHITE);
    expectColour(colourAt(115, 18), VIRIDIS.middle);
  });
});

test('a name with markup in it stays text', () => {
  const name = `a<b>&amp;"<script>.usp`;
  writeFileSync(path(name), shots(4));
  const { words, svg, image } = painted(name);
  expect(words[0]).toBe(`${name}: record 1 (numbered 51)`);
  expect(svg).not.toContain('<script');
  expect(image.width).toBe(1500);
});

test.each([
  ['shots.usp', '-Ox.jpg', /\.png or \.svg/],
  ['shots.usp', '-Ox.png --record 3', /it holds 2 records/],
  ['shots.usp', '-Ox.png --inline 3', /no in-line numbers/],
  ['cube.sgy', '-Ox.png --inline 3', /run from 11 to 19/],
  ['cube.sgy', '-Ox.png --slice 9000', /396/],
  ['cube.sgy', '-Ox.png --slice 100 --inline 12', /different cuts/],
])('%s %s is refused', (file, flags, pattern) => {
  expectError(usp(args(file, flags)), 2, pattern);
  expect(existsSync(path('x.png'))).toBe(false);
});

describeWithData('real files', () => {
  test.each([
    ['segy/viking.sgy', 'grey', 'Offset (m)', 'Time (ms)', 'Amplitude'],
    ['usp/f3.usp', 'grey', 'Cross-line', 'Time (ms)', 'Amplitude'],
    ['segy/volve-velocity.sgy', 'velocity', 'Cross-line', 'Time (ms)', 'Velocity (m/s)'],
    ['usp/marmousi.usp', 'velocity', 'Distance (m)', 'Depth (m)', 'Velocity (m/s)'],
  ])('%s gets the %s view', (file, view, ...names) => {
    const { x, y, bar } = drawn(data(file), '--report r.json');
    expect(JSON.parse(readFileSync(path('r.json'), 'utf8')).parameters.view).toBe(view);
    expect([x.name, y.name, bar[2]]).toEqual(names);
  });

  test("Marmousi's salt is at the top of the colour bar, and its water at the foot", () => {
    const { bar, colourAt } = painted(data('usp/marmousi.usp'));
    expect(bar.slice(0, 2)).toEqual([5500, 1500]);
    expectColour(colourAt(480, 2496), VIRIDIS.high);
    expectColour(colourAt(480, 12), VIRIDIS.low);
  });
});
