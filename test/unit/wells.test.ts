import fc from 'fast-check';
import { Deck } from '../../src/core/deck';
import { readWellTable } from '../../src/formats/wells/well-table';
import { Column } from '../../src/geophysics/wells/column';
import { Correction, krigedFrom, lateral, precisionOf, verticalParts } from '../../src/geophysics/wells/correction';
import { matchingName } from '../../src/geophysics/wells/names';
import { USUAL } from '../../src/geophysics/wells/screen';
import { Remainder } from '../../src/kernels/kriging/left-out';

const read = (text, settings = {}) => readWellTable(new Deck('w.txt', text), { lengthUnit: 'm', ...settings });
const brief = (text, settings?) =>
  read(text, settings).rows.map(({ well, x, y, tvdss, time }) => [
    well,
    ...[x, y, tvdss, time].map((value) => +value.toFixed(6)),
  ]);

describe('a table of wells', () => {
  const wanted = [
    ['A 1', 1000, 2000, 304.8, 400],
    ['A 1', 1010, 2000, 1524, 1500],
    ['B 2', 3000, 4000, 762, 850],
  ];

  test.each([
    ['plain', 'well,x,y,tvdss,twt\nA 1,1000,2000,304.8,400\nA 1,1010,2000,1524,1500\nB 2,3000,4000,762,850\n'],
    [
      'in feet and one-way seconds',
      'Well;E;N;TVDSS (ft);OWT\nA 1;1000;2000;-1000;0,2\n;1010;2000;-5000;0,75\nB 2;3000;4000;-2500;0,425\n',
    ],
    [
      'with a header of three rows',
      'Tops, 2nd edition\n\nWell,Easting,Northing,Depth,Time\n,,,TVD MSL,one-way\n,m,m,m,ms\nA 1,1000,2000,304.8,200\nA 1,1010,2000,1524,750\nB 2,3000,4000,762,425\n',
    ],
    [
      'with a header for each well',
      'Well: A 1\nX Y TVDSS TWT\n1000 2000 304.8 400\n1010 2000 1524 1500\n\nWell: B 2\nX Y TVDSS TWT\n3000 4000 762 850\n',
    ],
    [
      'in ruled columns',
      'Well name  Dip  X    Y    TVDSS TWT\n---------- ---- ---- ---- ----- ----\nA 1             1000 2000 304.8 400\nA 1        12.5 1010 2000  1524 1500\nB 2             3000 4000 762.0 850\n',
    ],
    [
      'from Petrel',
      '# Petrel well tops\nVERSION 2\nBEGIN HEADER\nX\nY\nZ\nTWT picked\nMD\nSurface\nWell\nEND HEADER\n1000 2000 -304.8 -400 330 "Top" "A 1"\n1010 2000 -1524 -1500 1560 "Base" "A 1"\n3000 4000 -762 -850 790 "Top" "B 2"\n',
    ],
  ])('%s', (_, text) => expect(brief(text)).toEqual(wanted));

  test.each([
    ['MD', ''],
    ['Depth (m RKB)', ''],
    ['Depth', 'Depths are measured depths\n\n'],
    ['TVD', ''],
  ])('%s is not taken as from the datum', (heading, prose) => {
    expect(read(`${prose}well,x,y,${heading},twt\nA,1,2,1000,900\n`).rows[0].tvdss).toBeNaN();
  });

  test('a blocked log is summed downward', () => {
    const { rows } = read('Depth (m)  Vp (m/s)\n0  1500\n300  2000\n1300  3000\n');
    expect(rows.map(({ time }) => time)).toEqual([0, 400, 1400]);
  });

  test.each([
    ['well,x,y,tvdss,twt\nA,1,2,1000,900\nA,1,2,12oo,950\n', /w.txt:3: tvdss "12oo" is not a number/],
    ['well x y tvdss twt\nA 1 2 1000 900\nA 1 2 1100 950\nA 1 2 1200\n', /w.txt:4: this row has 4 cells/],
    ['1,2,1000,900\n1,2,1100,950\n', /w.txt:1: its columns have no known headings/],
    ['Depth  Vp\n300  2000\n1300  3000\n', /w.txt:2: .*starts at the datum/],
  ])('a fault has its line: %j', (text, message) => expect(() => read(text)).toThrow(message));
});

test('a wellbore is known by its shorter names, and its sidetrack is another', () => {
  const names = ['NO 15/9-F-11', 'NO 15/9-F-11 T2', 'NO 15/9-F-1', 'NO 15/9-19 BT2'];
  expect(['15/9-F11 T2', 'f-11', 'F-1', 'F-1 A', '1'].map((name) => matchingName(name, names))).toEqual([
    names[1],
    names[0],
    names[2],
    undefined,
    undefined,
  ]);
  expect(matchingName('volve-19BT2', names, true)).toBe(names[3]);
});

describe('kriging', () => {
  const whole = (min, max) => fc.integer({ min, max });
  const control = fc.record({
    x: whole(0, 5000),
    y: whole(0, 5000),
    below: whole(1, 4000),
    shortfall: whole(-50, 50),
    well: whole(0, 2),
    perMs: fc.constant(1),
  });
  const controls = fc.array(control, { minLength: 3, maxLength: 12 });
  const settings = { seed: 7, numRuns: 40 };
  const weightsOf = (some, removed) =>
    new Remainder(precisionOf(some, USUAL), removed).weights(
      Float64Array.from(some, (each: { shortfall: number }) => each.shortfall),
    );

  test('leaving sites out gives what solving without them gives', () => {
    fc.assert(
      fc.property(controls, (all) => {
        const direct = weightsOf(all.slice(2), []);
        weightsOf(all, [0, 1]).forEach((weight, site) => expect(weight).toBeCloseTo(direct[site - 2] ?? 0, 8));
      }),
      settings,
    );
  });

  test('the running sums equal the plain sum of covariances', () => {
    fc.assert(
      fc.property(controls, control, (all, at) => {
        const weights = weightsOf(all, []);
        const plain = all.reduce((sum, site, nth) => {
          const { trend, local } = verticalParts(USUAL, at.below, site.below);
          return sum + weights[nth] * (trend + local * lateral(USUAL, at.x - site.x, at.y - site.y));
        }, 0);
        expect(new Correction([krigedFrom(all, weights, USUAL)]).at(at)).toBeCloseTo(plain, 6);
      }),
      settings,
    );
  });
});

test('a velocity is held at its bound, and the layers below make up the time', () => {
  const column = new Column({
    axis: { start: 0, step: 100, count: 6, domain: 'depth' },
    lengthUnit: 'm',
    elevation: 0,
  });
  // Under 100 m of water each layer takes 100 ms, and the second is asked to take 40 ms less.
  const correction = { column: (x, y, levels, into) => into.set([0, 0, 0, -40, -40, -40]) };
  const tied = new Float32Array(6);
  expect(column.tie(Float32Array.of(1500, 1500, 2000, 2000, 2000, 2000), 0, 0, correction as never, tied)).toBe(true);
  expect([...tied].map(Math.round)).toEqual([1500, 1500, 2000, 2800, Math.round(200_000 / (160 - 100 / 1.4)), 2000]);
});
