import fc from 'fast-check';
import { ChannelValues, endToEnd, nearest } from '../../src/geophysics/marine/cable';
import { fourCharacters, headerDate } from '../../src/geophysics/marine/header-text';
import { IndexGrid, Labels, naturalIntervals } from '../../src/geophysics/marine/indexes';
import { MarineLine } from '../../src/geophysics/marine/line';
import { ShotWords } from '../../src/geophysics/marine/shot-words';
import { Track } from '../../src/geophysics/marine/track';

const quarters = (min, max) => fc.integer({ min: 4 * min, max: 4 * max }).map((n) => n / 4);

test.each([
  [25, 25, 25, 12.5, true],
  [110, 165, 55, 55, true],
  [26.67, 13.335, 13.335, 13.335, true],
  [25, 21.875, 3.125, 3.125, true],
  [25, 26, 25, 12.5, false],
])('groups of %d and a moveup of %d', (groupInterval, sourceInterval, giInterval, diInterval, exact) =>
  expect(naturalIntervals({ groupInterval, sourceInterval })).toEqual({ giInterval, diInterval, exact }),
);

test('halves round away from zero, also when binary fractions fall short of them', () =>
  expect([2.5, -2.5, 0.15 / 0.1, 1.005 * 100, -0.2, 2.4999].map(nearest)).toEqual([3, -3, 2, 101, 0, 2]));

test('header text', () => {
  expect([25, 12.5, 6.25, 3.125, 110.5, 9.999, 10000].map(fourCharacters)).toEqual([
    '25',
    '12.5',
    '6.25',
    '3.13',
    '111',
    '10',
    undefined,
  ]);
  expect(['2024-02-29', '8/2/1994', '08/22/94'].map((date) => headerDate(date).text)).toEqual([
    '02/29/24',
    '08/02/94',
    '08/22/94',
  ]);
  expect(headerDate('22/08/94').real).toBe(false);
});

test('a DI has a label exactly when one lies in it', () =>
  fc.assert(
    fc.property(
      quarters(5, 50),
      quarters(2, 60),
      quarters(-99, 99),
      quarters(-300, 300),
      (moveup, diInterval, labelOffset, rearmost) => {
        const grid = new IndexGrid(
          { giInterval: 1, diInterval, firstGi: 1, firstDi: 1, labelOffset },
          rearmost,
          new Labels(100, 1, 1, moveup),
        );
        const indexes = Array.from({ length: 600 }, (_, k) => grid.depthIndex(k * moveup + labelOffset));
        for (let di = -20; di < 30; di++) {
          const label = grid.labelIn(di);
          expect(label === 0 ? !indexes.includes(di) : indexes[label - 100] === di).toBe(true);
        }
      },
    ),
  ));

test("a line's ranges are those of its traces", () =>
  fc.assert(
    fc.property(
      quarters(-999, 999),
      quarters(-999, 999),
      quarters(0, 30),
      fc.boolean(),
      fc.option(quarters(0, 80)),
      (first, last, depth, ahead, moveup) => {
        const moves =
          moveup === null
            ? undefined
            : [
                { firstRecord: 1, lastRecord: 4, moveup, sourceDepth: depth },
                { firstRecord: 5, lastRecord: 6 },
              ];
        const line = new MarineLine({
          channels: 5,
          track: new Track(new Labels(1, 1, 1, 25), [1, 2, 3, 4, 5, 6], moves),
          ahead,
          distances: new ChannelValues([endToEnd(first, last, 5)], 5),
          cableDepths: new ChannelValues([endToEnd(depth, 9, 5)], 5),
          waterAt: 'source',
          waterVelocity: 1480,
          indexing: { giInterval: 25, diInterval: 12.5, firstGi: 1, firstDi: 1, labelOffset: 0 },
        });
        const words = new ShotWords(line, { renumber: false, coordinates: false });
        const rangeOf = (word) => {
          const values = [0, 1, 2, 3, 4, 5].flatMap((nth) => [...words.fill(line.track.shot(nth)).get(word)]);
          return { min: Math.min(...values), max: Math.max(...values) };
        };
        expect(line.ranges(6)).toMatchObject({ depthIndex: rangeOf('DphInd'), totalStatic: rangeOf('StaCor') });
        expect(rangeOf('DphInd').min).toBe(1);
      },
    ),
  ));
