// Expected values are worked from t = 2 ∫ dz / v, by hand or by a plain sum of thin slices.
import fc from 'fast-check';
import { readFileSync, writeFileSync } from 'node:fs';
import { Column } from '../../src/geophysics/models/column';
import { selfCrossingOf } from '../../src/geophysics/models/self-crossing';
import { workspace } from '../support/run';
import { readSegy } from '../support/traces';

const { ok, path } = workspace();
const feature = (properties, type, coordinates) => ({ type: 'Feature', properties, geometry: { type, coordinates } });
const level = (z, properties) =>
  feature(properties, 'LineString', [
    [0, z],
    [50, z],
  ]);
const box = (top, base, properties) =>
  feature(properties, 'Polygon', [
    [
      [0, top],
      [50, top],
      [50, base],
      [0, base],
      [0, top],
    ],
  ]);

function fill(features, flags = '', output = 'out.sgy') {
  writeFileSync(path('model.geojson'), JSON.stringify({ type: 'FeatureCollection', features }));
  const { stderr } = ok(`mxcvel -Mmodel.geojson --dx 50 --dz 25 --nz 61 -Um -O${output} ${flags}`.trim().split(' '));
  return { stderr, samples: readSegy(readFileSync(path(output))).traces[0].samples };
}
const timeTo = (samples, last) => samples.slice(1, last + 1).reduce((time, velocity) => time + 50000 / velocity, 0);
const sea = (z) => [level(0, { velocity: 1500 }), level(z, { velocity: 4500 })];

describe('--sampling mean', () => {
  test('puts a sea bed at 600 m at 800 ms, where point samples stay the default', () => {
    expect(fill(sea(600)).samples.slice(23, 26)).toEqual([1500, 4500, 4500]);
    const { samples, stderr } = fill(sea(600), '--sampling mean');
    expect([stderr, ...samples.slice(23, 26)]).toEqual(['', 1500, 1500, 4500]);
    ok('vomit -Nout.sgy -sout time -osi4 -Otime.sgy'.split(' '));
    expect(readSegy(readFileSync(path('time.sgy'))).traces[0].samples.slice(200, 202)).toEqual([1500, 4500]);
  });

  test('keeps the time through a gradient, and through a body thinner than a step', () => {
    const features = [level(0, { velocity: 1500, dvdz: 0.5 }), box(1005, 1010, { velocity: 5000 })];
    const { samples } = fill(features, '--sampling mean');
    expect(samples[0]).toBe(1500);
    expect(timeTo(samples, 60)).toBeCloseTo(4000 * (Math.log(2250 / 1500) - Math.log(2005 / 2002.5)) + 2, 3);
  });

  test('mixes a region with the backdrop, and clips last', () => {
    fill([level(0, { velocity: 1500 })], '', 'back.sgy');
    const { samples } = fill([box(610, 700, { velocity: 4500 })], '--sampling mean -Nback.sgy --vmax 4000');
    expect(samples.slice(24, 30)).toEqual([1500, 2500, 4000, 4000, 4000, 1500]);
  });

  test('serves a model with cards', () => {
    writeFileSync(path('sea.unif2'), '0 0\n50 0\n1 -99999\n0 610\n50 610\n1 -99999\n');
    writeFileSync(path('sea.cards'), '0 2 50 0 41 25 0\nVELO 2\n1 0 0 1500\n2 0 0 4500\n');
    ok('mxcvel -Msea.unif2 -Csea.cards --sampling mean -Oout.sgy'.split(' '));
    expect(readSegy(readFileSync(path('out.sgy'))).traces[1].samples.slice(24, 27)).toEqual([1500, 2500, 4500]);
  });

  test('agrees with thin slices, for any beds laid over each other', () => {
    const depth = fc.integer({ min: -20, max: 220 });
    const bed = fc.tuple(depth, depth, fc.integer({ min: 1500, max: 5000 }), fc.constantFrom(0, -0.5, 0.6, 30));
    const agrees = fc.property(fc.array(bed, { maxLength: 6 }), (bodies) => {
      const beds = [[-1000, Infinity, 2000, 1], ...bodies];
      const column = new Column();
      column.clear();
      beds.forEach(([top, base], owner) => column.lay(top, base, owner));
      for (let nth = 1; nth < column.count; nth++)
        column.setVelocity(nth, ...(beds[column.owners[nth]].slice(2) as [0, 0]));
      const means = new Float32Array(10);
      column.means({ startZ: 10, dz: 20, nz: 10 }, means);
      means.forEach((mean, sample) => {
        const slices = Array.from({ length: sample ? 200 : 100 }, (_, nth) => 10 + 20 * sample - (nth + 0.5) / 10);
        const slowness = slices.reduce((sum, z) => {
          const [, , velocity, dvdz] = beds.findLast(([top, base]) => top < z && z < base)!;
          return sum + 1 / (velocity + dvdz * z);
        }, 0);
        expect(Math.abs((mean * slowness) / slices.length - 1)).toBeLessThan(1e-6);
      });
    });
    fc.assert(agrees, { seed: 21, numRuns: 60 });
  });
});

describe('an outline that crosses itself', () => {
  test('gets a warning with the place', () => {
    const tie = feature({ name: 'Salt', velocity: 4480 }, 'Polygon', [
      [
        [0, 100],
        [50, 300],
        [50, 100],
        [0, 300],
        [0, 100],
      ],
    ]);
    expect(fill([...sea(600), tie]).stderr).toMatch(
      /warning: the outline of region 3 \(Salt\) crosses itself at x 25, z 200/,
    );
  });

  test.each([
    ['at a corner', [0, 0, 5, 5, 10, 10, 10, 0, 5, 5, 0, 10], [5, 5]],
    ['through an upright side', [0, 0, 10, 0, 10, 10, 5, 10, 5, 5, 20, 5, 20, 20, 0, 20], [10, 5]],
  ])('is found %s', (_, ring, place) => {
    const { x, z } = selfCrossingOf(Float64Array.from(ring))!;
    expect([x, z]).toEqual(place.map((value) => expect.closeTo(value, 6)));
  });

  test.each([
    ['a pinch-out', [0, 0, 5, 0, 10, 0, 10, 5, 5, 0, 0, 0]],
    ['a keyhole', [0, 0, 5, 0, 5, 3, 3, 3, 3, 7, 7, 7, 7, 3, 5, 3, 5, 0, 10, 0, 10, 10, 0, 10]],
    ['an overhang', [4, 10, 4, 5, 0, 4, 5, 0, 10, 4, 6, 5, 6, 10]],
  ])('is not %s', (_, ring) => expect(selfCrossingOf(Float64Array.from(ring))).toBeUndefined());
});
