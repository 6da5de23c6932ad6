// A line that is worth stacking: folded layers under a sloping sea bed, with its multiples and noise.
import { Delivery } from './delivery';
import { MarineLine } from './marine-line';
import type { Sample } from './sample';

export const FOLDED_LINE = {
  seed: 3,
  shots: 88,
  channels: 36,
  groupInterval: 50,
  shotInterval: 50,
  nearOffset: 100,
  sampleCount: 500,
  interval: 4,
  waterDepth: [220, 330],
  layers: 30,
  depth: 2000,
  gradient: 0.8,
  relief: 110,
  wavelength: 3600,
  noise: 0.7,
} as const;

const FIRST_POINT = 2001;
/** Fills one byte with the sea bed's reflection, and clips only the direct wave. */
const GAIN = 280;

function delivery(line: MarineLine = new MarineLine(FOLDED_LINE)): Delivery {
  const { shots, channels, groupInterval, shotInterval, nearOffset } = FOLDED_LINE;
  return new Delivery({
    name: 'DEMO-12',
    firstPoint: FIRST_POINT,
    points: shots,
    lostPoint: FIRST_POINT + 57,
    firstRecord: 401,
    moveup: shotInterval,
    groups: channels,
    groupInterval,
    nearOffset,
    start: { x: 462_000, y: 6_775_000, course: 110, turnRadius: 80_000 },
    feather: [1, 3],
    waterAt: (point) => line.waterDepth((point - FIRST_POINT) * shotInterval),
  });
}

function foldedShots(): Buffer {
  const line = new MarineLine(FOLDED_LINE);
  const { sampleCount, interval } = FOLDED_LINE;
  const trace = (point: number | undefined, group: number): Float32Array =>
    point === undefined
      ? new Float32Array(sampleCount).map((_, i) => 3 * Math.sin(i + group))
      : line.trace(point - FIRST_POINT, group).map((value) => GAIN * value);
  return delivery(line).shots({ sampleCount, interval, bytes: true, trace });
}

export const FOLDED_SAMPLES: readonly Sample[] = [
  { name: 'folded.sgy', what: 'raw shots over folded layers, with multiples and noise', make: foldedShots },
  { name: 'folded.csv', what: "the observer's log of that line", make: () => delivery().log() },
  { name: 'folded.p190', what: 'its navigation, in UKOOA P1/90', make: () => delivery().navigation() },
];
