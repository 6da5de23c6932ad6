// Neighbourhoods of controls to leave out. A pick on a dense line is predicted by the next one, which says nothing of the
// error between the lines. Nor does a hole in the line, whose ends give the slope into it. So the controls are thinned
// until they are a little further apart than the lines, and those that remain predict the others.
import KDBush from 'kdbush';
import { spreadOver } from '../../core/grid';
import { rangeOf } from '../../core/numbers';
import { NearestPoints } from '../../kernels/sites/nearest';
import type { PlanePoints } from '../../kernels/sites/sites';

export interface HoldOut {
  kept: number[];
  predicted: number[];
}

const PROBES = 1000;
/** This share of the places among the controls is within one gap of some control. */
const COVERED = 0.95;
/** In distances between neighbours: with smaller gaps, leaving out one control at a time is a fair trial. */
const SMALLEST_GAP = 3;
/** The controls that are kept lie this many gaps apart, but no more than this part of their extent. */
const APART = { gaps: 2.4, extent: 0.25 };
const TRIALS = { count: 8, predicted: 200 };

const quantile = (values: number[], share: number): number =>
  values.sort((a, b) => a - b)[Math.floor(share * values.length)];

/** Undefined where the controls are evenly spread. */
function thinnedSpacing(points: PlanePoints): number | undefined {
  const nearest = new NearestPoints(points);
  const distanceTo = (rank: number, x: number, y: number): number => {
    nearest.find(x, y, rank);
    return Math.sqrt(nearest.squares[rank - 1] ?? 0);
  };
  const [across, up] = [points.x, points.y].map(rangeOf);
  const [width, height] = [across.max - across.min, up.max - up.min];
  // Steps of the plastic number's inverse powers cover a box evenly, and keep in step with no lines.
  const gaps = Array.from({ length: PROBES }, (_, nth) =>
    distanceTo(1, across.min + ((nth * 0.754878) % 1) * width, up.min + ((nth * 0.56984) % 1) * height),
  );
  const neighbours = spreadOver(points.x.length, PROBES).map((at) => distanceTo(2, points.x[at], points.y[at]));
  const gap = Math.min(quantile(gaps, COVERED), (APART.extent * Math.hypot(width, height)) / APART.gaps);
  return gap > SMALLEST_GAP * quantile(neighbours, 0.5) ? APART.gaps * gap : undefined;
}

/** Several thinnings, each from another start. */
export function* holdOuts(points: PlanePoints): Generator<HoldOut> {
  const spacing = thinnedSpacing(points);
  if (!spacing) return;
  const { x, y } = points;
  const tree = new KDBush(x.length);
  x.forEach((east, at) => tree.add(east, y[at]));
  tree.finish();
  for (let trial = 0; trial < TRIALS.count; trial++) {
    // Steps of the golden ratio visit nearly every control, in no order on the ground.
    const visited = (nth: number): number => Math.floor(((trial / TRIALS.count + nth * 0.6180339887) % 1) * x.length);
    const covered = new Uint8Array(x.length);
    const kept = new Set<number>();
    for (let nth = 0; nth < 2 * x.length; nth++) {
      const control = visited(nth);
      if (covered[control]) continue;
      kept.add(control);
      for (const other of tree.within(x[control], y[control], spacing)) covered[other] = 1;
    }
    const predicted = spreadOver(x.length, TRIALS.predicted).filter((control) => !kept.has(control));
    yield { kept: [...kept], predicted };
  }
}
