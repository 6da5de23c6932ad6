import { readFileSync, writeFileSync } from 'node:fs';
import { expectColour, readPicture, VIRIDIS } from '../support/pictures';
import { expectError, workspace } from '../support/run';
import { CROSSING, survey } from '../support/surveys';
import { buildSegy } from '../support/traces';

const { ok, usp, path } = workspace();
const { bytes, cells } = survey('north-up', { hole: false });

function plot(line, png = false) {
  const { stderr } = ok(['plot', ...line.split(' '), '-Oout.svg']);
  if (png) ok(['plot', ...line.split(' '), '-Oout.png']);
  return {
    stderr,
    ...readPicture(readFileSync(path('out.svg'), 'utf8'), png ? readFileSync(path('out.png')) : undefined),
  };
}

beforeAll(() => {
  writeFileSync(path('cube.sgy'), bytes);
  writeFileSync(
    path('square.sgy'),
    buildSegy({ traces: 3, samples: 501, value: (_, sample) => (sample % 2 ? 80 : -80) }),
  );
  const header = (n) => ({ 189: cells[n].il, 193: cells[n].xl });
  const value = (_, sample) => (sample < 15 ? 1500 : 3000);
  writeFileSync(path('velocity.sgy'), buildSegy({ traces: cells.length, samples: 30, interval: 8000, header, value }));
  ok(['mapextract', '-Ncube.sgy', ...CROSSING, '-Otop.csv']);
});

test.each([
  ['--gain 20', [8, -8, 'Amplitude']],
  ['--agc', [1, -1, 'Balanced amplitude']],
  ['--time-squared --clip 100', [320, -320, 'Balanced amplitude']],
])('a square wave of 80 that lasts 2 s, with %s', (flags, bar) => {
  expect(plot(`-Nsquare.sgy ${flags}`)).toMatchObject({ stderr: '', bar });
});

test('a horizon lies at its own time on each trace', () => {
  const { marks, x, y, words, stderr } = plot('-Ncube.sgy --inline 104 --horizon top.csv');
  const found = marks('class="horizon"')[0]
    .d.match(/-?[\d.]+/g)
    .map(Number);
  const expected = cells.filter(({ il }) => il === 104).flatMap(({ xl, z }) => [x.placeOf(xl), y.placeOf(z)]);
  expect(found).toHaveLength(expected.length);
  found.forEach((pixel, nth) => expect(Math.abs(pixel - expected[nth])).toBeLessThan(1));
  expect(words).toContain('top.csv');
  expect(stderr).not.toMatch('warning');
});

test('an overlay with other sampling has its own colours and bar', () => {
  const { colourAt, words } = plot('-Ncube.sgy --inline 104 --overlay velocity.sgy --opacity 1', true);
  expectColour(colourAt(29, 100), VIRIDIS.low);
  expectColour(colourAt(29, 130), VIRIDIS.high);
  expect(words).toEqual(expect.arrayContaining(['Amplitude', 'Velocity (m/s)']));
});

test('a slice marks the cells where a horizon passes through it', () => {
  // The horizon is at about 117 ms on cross-line 26, and 124 on 29.
  const { colourAt } = plot('-Ncube.sgy --slice 120 --horizon top.csv --overlay velocity.sgy', true);
  expectColour(colourAt(456000 + 25 * 6, 6780000 - 12.5 * 4), [255, 127, 14]);
  expect(colourAt(456000 + 25 * 15, 6780000 - 12.5 * 4)).not.toEqual([255, 127, 14]);
});

test('what cannot apply is said', () => {
  expect(plot('-Nvelocity.sgy --agc --opacity 1').stderr).toMatch(
    /--opacity has no effect[^]*--agc has no effect on the velocity view/,
  );
  expect(plot('-Ntop.csv --horizon top.csv').stderr).toMatch(/--horizon has no effect/);
  expectError(usp(['plot', '-Ncube.sgy', '--agc', '--time-squared', '-Ono.svg']), 2, /Keep one/);
});

test("Petrel's prose names the axis where the headers do not", () => {
  writeFileSync(
    path('petrel.sgy'),
    buildSegy({ cards: ['SEGY OUTPUT FROM Petrel 2019', 'Depth min: -16 max: 0 delta: 16'] }),
  );
  expect(plot('-Npetrel.sgy').y.name).toBe('Depth');
});
