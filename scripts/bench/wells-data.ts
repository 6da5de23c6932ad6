// A cube in depth that is a few percent too fast, and wells through the earth that it should have shown.
import { writeSegy } from './segy-file';

export const ORIGIN = { x: 400_000, y: 6_000_000 };
const SIDE = 5000;
const DEEPEST = 3000;
const WATER = { depth: 200, velocity: 1500 };

export const cubeVelocity = (depth: number): number => (depth <= WATER.depth ? WATER.velocity : 1700 + 0.6 * depth);

/** x and y are from the origin. */
function trueVelocity(x: number, y: number, depth: number): number {
  if (depth <= WATER.depth) return WATER.velocity;
  const lens = Math.exp(-((x - 1800) ** 2 + (y - 3000) ** 2) / 1700 ** 2 - ((depth - 1500) / 800) ** 2);
  return cubeVelocity(depth) * (0.97 - (0.02 * x) / SIDE + 0.012 * Math.sin(depth / 450) - 0.04 * lens);
}

/** t = 2 ∫ dz / v, in ms, by steps of 5 m. */
export function trueTime(x: number, y: number, depth: number): number {
  let time = 0;
  for (let top = 0; top < depth; top += 5) {
    const span = Math.min(5, depth - top);
    time += (2000 * span) / trueVelocity(x, y, top + span / 2);
  }
  return time;
}

/** `lines` each way. The step is in metres. */
export function writeModel(path: string, lines: number, step: number): void {
  const cell = SIDE / (lines - 1);
  writeSegy(path, {
    records: lines,
    traces: lines,
    samples: DEEPEST / step + 1,
    interval: 1000 * step,
    header: (line, trace) => ({
      181: Math.round(ORIGIN.x + trace * cell),
      185: Math.round(ORIGIN.y + line * cell),
      189: line + 1,
      193: trace + 1,
    }),
    value: (_, sample) => cubeVelocity(sample * step),
  });
}

export type WellRow = [well: string, x: number, y: number, depth: number, time: number];

/** Slanted wells that spread evenly, by Roberts's sequence, with times that are up to 1 ms out. */
export function wellRows(wells: number, depths: readonly number[]): WellRow[] {
  return Array.from({ length: wells }, (_, well) =>
    depths.map((depth, level): WellRow => {
      const [east, north] = [0.7549, 0.5698].map((stride) => 400 + (SIDE - 800) * ((0.5 + stride * well) % 1));
      const [x, y] = [east + 0.1 * depth * Math.cos(well), north + 0.1 * depth * Math.sin(well)].map(Math.round);
      const time = trueTime(x, y, depth) + Math.sin(12.9 * well + 78.2 * level * (well + 1));
      return [`W${well + 1}`, ORIGIN.x + x, ORIGIN.y + y, depth, Math.round(100 * time) / 100];
    }),
  ).flat();
}

export const wellTable = (rows: readonly (readonly unknown[])[], header: string = 'well,x,y,tvdss,twt'): string =>
  `${[header, ...rows.map((row) => row.join())].join('\n')}\n`;
