// Smooths the picks of one place by the functions around it.
import { least, median } from 'd3-array';
import { rmsAt } from './layering';
import { picksOf, type Analysis, type Picked, type Reflection, type Setting } from './picking';

export interface Neighbour {
  analysis: Analysis;
  /** How far it lies each way, where 1 is as far as the smoothing reaches. */
  along: number;
  across: number;
}

/** In ln v: a value that lies this far from the median counts half. */
const OUTLIER = 0.02;
/** In standard deviations: a reflection that is surer than this needs less help from its neighbours. */
const SELF_RELIANT = 8;
/** Keeps a slope that few neighbours support from running wild. */
const DAMPING = 0.02;

/** The value at the origin of a plane that is fitted by weighted least squares. */
function planeAtOrigin(points: readonly { along: number; across: number; value: number; weight: number }[]): number {
  const total = points.reduce((sum, { weight }) => sum + weight, 0);
  const mean = (of: (point: (typeof points)[number]) => number): number =>
    points.reduce((sum, point) => sum + point.weight * of(point), 0) / total;
  const [x, y, z] = [mean((p) => p.along), mean((p) => p.across), mean((p) => p.value)];
  const xx = mean((p) => (p.along - x) ** 2) + DAMPING / total;
  const yy = mean((p) => (p.across - y) ** 2) + DAMPING / total;
  const xy = mean((p) => (p.along - x) * (p.across - y));
  const xz = mean((p) => (p.along - x) * (p.value - z));
  const yz = mean((p) => (p.across - y) * (p.value - z));
  return z - (x * (xz * yy - yz * xy) + y * (yz * xx - xz * xy)) / (xx * yy - xy * xy);
}

/** A plane keeps a steady trend, even at the end of a line, and the median keeps out a neighbour that has gone astray. */
function smoothedAt({ time, score }: Reflection, own: Analysis, neighbours: readonly Neighbour[]): number {
  const velocity = rmsAt(own.layering, time);
  // The sea bed's velocity is the water's, whatever lies at that time next door.
  if (score === Infinity) return velocity;
  const points = neighbours
    .filter(
      ({ analysis: { reflections } }) =>
        reflections[0]?.time <= time && time <= 1.1 * reflections[reflections.length - 1].time,
    )
    .map(({ analysis, along, across }) => ({
      along,
      across,
      value: Math.log(rmsAt(analysis.layering, time) / velocity),
      weight: Math.exp(-2 * (along ** 2 + across ** 2)),
    }));
  points.push({ along: 0, across: 0, value: 0, weight: Math.max(1, (score / SELF_RELIANT) ** 2) });
  const middle = median(points, ({ value }) => value) ?? 0;
  for (const point of points) point.weight /= 1 + ((point.value - middle) / OUTLIER) ** 4;
  return points.length < 3 ? velocity : velocity * Math.exp(planeAtOrigin(points));
}

/**
 * A place that lacks the near offsets may not see the sea bed. It takes its nearest neighbour's, with a quality of 0,
 * since otherwise its first pick's velocity would fill the water.
 */
export function smoothedPicks(own: Analysis, neighbours: readonly Neighbour[], setting: Setting): Picked {
  const seeing = neighbours.filter(({ analysis }) => analysis.reflections[0]?.score === Infinity);
  const next = own.seaBed ? undefined : least(seeing, ({ along, across }) => Math.hypot(along, across))?.analysis;
  const seaBed = next && { ...next.reflections[0], quality: 0 };
  const borrowed = seaBed && 1.2 * seaBed.time < own.reflections[0].time ? [seaBed] : [];
  return picksOf({ ...own, reflections: [...borrowed, ...own.reflections] }, setting, (reflection) =>
    smoothedAt(reflection, reflection === seaBed ? (next as Analysis) : own, neighbours),
  );
}
