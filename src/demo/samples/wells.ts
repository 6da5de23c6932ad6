// Wells on the stack's dome, and a time horizon that they pass through. The rocks are slower than the stacking velocities say.
import type { Sample } from './sample';
import { bell, deckText, seededRandom } from './shapes';
import { coordinatesOf, coveredSpots, reflectorsAt, type Spot } from './stack';

/** By their reflectors, of which the sea bed is the first. */
const TOPS = { Shale: 1, Chalk: 2, Sand: 3, Reservoir: 4 } as const;

/** Each well's row and column, and the cells that it drifts along the row from one top to the next. */
// prettier-ignore
const WELLS = [
  [14, 17, 0], [9, 11, 0.3], [19, 22, -0.4], [20, 9, 0.5], [6, 20, 0], [12, 27, 0.4], [15, 5, 0], [23, 16, 0], [4, 31, -0.3],
] as const;

/** A time that was copied wrongly, for the tie to find. */
const SLIP = { well: 3, top: 'Chalk', ms: 120 };

/** Vertical velocities are 3 to 6% below those of Dix's formula. */
function depthAt(spot: Spot, reflector: number): number {
  const slower = 0.97 - 0.0004 * spot.column - 0.02 * bell(Math.hypot(spot.row - 17, spot.column - 20), 12);
  return reflectorsAt(spot)
    .slice(0, reflector + 1)
    .reduce((depth, { time, rms }, nth, all) => {
      const above = all[nth - 1] ?? { time: 0, rms: 0 };
      const span = time - above.time;
      const velocity = Math.sqrt((rms ** 2 * time - above.rms ** 2 * above.time) / span);
      return depth + ((nth === 0 ? 1 : slower) * velocity * span) / 2000;
    }, 0);
}

const placeOf = (spot: Spot): string[] => coordinatesOf(spot).map((metres) => metres.toFixed(1));

function wellTops(): string {
  const random = seededRandom(1993);
  const rows = WELLS.flatMap(([row, column, drift], well) =>
    Object.entries(TOPS).map(([top, reflector]) => {
      const spot = { row, column: column + drift * reflector };
      const error = 2 * (random() - 0.5) + (well === SLIP.well && top === SLIP.top ? SLIP.ms : 0);
      const time = reflectorsAt(spot)[reflector].time + error;
      return [`A-${well + 1}`, top, ...placeOf(spot), depthAt(spot, reflector).toFixed(1), time.toFixed(1)].join();
    }),
  );
  return deckText(['well,top,x,y,tvdss_m,twt_ms', ...rows]);
}

function reservoirTime(): string {
  const rows = coveredSpots().map((spot) =>
    [...placeOf(spot), reflectorsAt(spot)[TOPS.Reservoir].time.toFixed(1)].join(),
  );
  return deckText(['x,y,time_ms', ...rows]);
}

export const WELL_SAMPLES: readonly Sample[] = [
  { name: 'well-tops.csv', what: "the tops of nine wells in the stack's survey", make: wellTops },
  { name: 'reservoir-time.csv', what: 'the deepest of those tops as a time horizon', make: reservoirTime },
];
