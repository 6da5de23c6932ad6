// A short feathered line on a bend. Metres throughout.
import { Delivery, type Position } from './delivery';
import type { Sample } from './sample';
import { seededRandom } from './shapes';

const FIRST_POINT = 1001;
const MOVEUP = 50;
const TRACE = { sampleCount: 140, interval: 4 };
const WATER_VELOCITY = 1480;

const waterAt = (point: number): number => 250 + 0.01 * ((point - FIRST_POINT) * MOVEUP);

const delivery = (): Delivery =>
  new Delivery({
    name: 'DEMO-7',
    firstPoint: FIRST_POINT,
    points: 30,
    lostPoint: 1014,
    firstRecord: 201,
    moveup: MOVEUP,
    groups: 12,
    groupInterval: 50,
    nearOffset: 100,
    start: { x: 456_000, y: 6_780_000, course: 70, turnRadius: 4000 },
    feather: [6, 8],
    depths: { source: 6, ofGroup: (nth) => 8 + nth / 10 },
    waterAt,
  });

function rickerAt(seconds: number): number {
  const square = (Math.PI * 30 * seconds) ** 2;
  return (1 - 2 * square) * Math.exp(-square);
}

/** The direct wave and the sea floor's reflection. */
function signalAt(time: number, point: number, source: Position, group: Position): number {
  const offset = Math.hypot(group.x - source.x, group.y - source.y);
  const floor = Math.hypot(2 * waterAt(point - offset / 2 / MOVEUP), offset) / WATER_VELOCITY;
  return (90 / offset) * rickerAt(time - offset / WATER_VELOCITY) + (0.3 / floor) * rickerAt(time - floor);
}

function featheredShots(): Buffer {
  const line = delivery();
  const random = seededRandom(1990);
  const trace = (point: number | undefined, nth: number): number[] => {
    const [source, group] = [line.sourceAt(point ?? FIRST_POINT), line.groupsAt(point ?? FIRST_POINT)[nth]];
    return Array.from({ length: TRACE.sampleCount }, (_, i) => {
      const signal = point === undefined ? 0 : signalAt((i * TRACE.interval) / 1000, point, source, group);
      return 1000 * signal + 12 * (random() - 0.5);
    });
  };
  return line.shots({ ...TRACE, trace });
}

export const FEATHERED_SAMPLES: readonly Sample[] = [
  { name: 'feathered.sgy', what: 'raw shots of a feathered line on a bend', make: featheredShots },
  { name: 'feathered.csv', what: "the observer's log of that line", make: () => delivery().log() },
  { name: 'feathered.p190', what: 'its navigation, in UKOOA P1/90', make: () => delivery().navigation() },
];
