// A small 3D survey over a sloping sea bed and a dome: its stack, its stacking velocities and its water bottom.
import { toWorld, type Affine } from '../../core/grid';
import { bell, deckText, seededRandom } from './shapes';

/** Coarse, so that the stack is small. Metres and ms. */
const SURVEY = { firstLine: 501, lines: 28, firstCrossLine: 1201, crossLines: 36, cell: 100 };
const SAMPLING = { count: 126, interval: 16 };
/** Cross-line numbers rise toward 060°. */
const TURN = Math.PI / 6;

const WORLD: Affine = (() => {
  const along = SURVEY.cell * Math.cos(TURN);
  const aside = SURVEY.cell * Math.sin(TURN);
  return {
    x0: 452000 - along * SURVEY.firstCrossLine + aside * SURVEY.firstLine,
    xPerDi: along,
    xPerLi: -aside,
    y0: 6471000 - aside * SURVEY.firstCrossLine - along * SURVEY.firstLine,
    yPerDi: aside,
    yPerLi: along,
  };
})();

/** A place in the survey, in cells from its first. */
export interface Spot {
  row: number;
  column: number;
}

export const coordinatesOf = ({ row, column }: Spot): [x: number, y: number] =>
  toWorld(WORLD, SURVEY.firstLine + row, SURVEY.firstCrossLine + column);

/** Two corners were not shot, and a platform left a hole. */
const isCovered = ({ row, column }: Spot): boolean =>
  column >= 13 - 1.2 * row && row + 0.9 * column < 44 && Math.hypot(row - 7, column - 27) > 1.8;

const WATER_VELOCITY = 1480;
/** Below the sea bed: the depth of each layer's base away from the dome, how far the dome lifts it, and its velocity. */
// prettier-ignore
const LAYERS = [
  { base:  720, uplift:  50, velocity: 1800 },
  { base: 1050, uplift: 130, velocity: 2150 },
  { base: 1420, uplift: 210, velocity: 2550 },
  { base: 1850, uplift: 280, velocity: 3100 },
  { base: 2350, uplift: 320, velocity: 3700 },
] as const;

interface Reflector {
  time: number;
  rms: number;
}

/** The sea bed, and then each layer's base. */
export function reflectorsAt({ row, column }: Spot): Reflector[] {
  const seaBed = 270 + 130 * Math.tanh((column - 16 + 0.3 * (row - 14)) / 7);
  const dome = bell(Math.hypot((row - 14) / 9, (column - 17) / 11), 1);
  const layers = LAYERS.map(({ base, uplift, velocity }) => ({
    base: base - uplift * dome + 2 * (column - 18),
    velocity: velocity * (1 + 0.07 * dome - 0.001 * (row - 14)),
  }));
  let top = 0;
  let time = 0;
  let squares = 0;
  return [{ base: seaBed, velocity: WATER_VELOCITY }, ...layers].map(({ base, velocity }) => {
    const span = (2000 * (base - top)) / velocity;
    top = base;
    time += span;
    squares += span * velocity ** 2;
    return { time, rms: Math.sqrt(squares / time) };
  });
}

export function coveredSpots(): Spot[] {
  const { lines, crossLines } = SURVEY;
  const all = Array.from({ length: lines * crossLines }, (_, cell) => ({
    row: Math.floor(cell / crossLines),
    column: cell % crossLines,
  }));
  return all.filter(isCovered);
}

const TEXT_HEADER = [
  'SYNTHETIC 3D STACK, A SAMPLE THAT COMES WITH USP. SOME CELLS HAVE NO TRACE',
  `${SAMPLING.count} SAMPLES AT ${SAMPLING.interval} MS, AS 8-BIT INTEGERS. CELLS OF ${SURVEY.cell} M`,
  'IN-LINE IN BYTES 189-192, CROSS-LINE IN 193-196, X IN 181-184, Y IN 185-188',
  'COORDINATES: ED50, UTM ZONE 31N, IN DECIMETRES',
];

function fileHeader(): Buffer {
  const header = Buffer.alloc(3600);
  for (let card = 0; card < 40; card++)
    header.write(`C${String(card + 1).padStart(2)} ${TEXT_HEADER[card] ?? ''}`.padEnd(80), 80 * card, 'latin1');
  // By byte: the interval, the samples, their format, stacked data, metres, revision 1, and one trace length.
  const words = { 3217: 1000 * SAMPLING.interval, 3221: SAMPLING.count, 3225: 8, 3229: 4, 3255: 1, 3501: 256, 3503: 1 };
  for (const [byte, value] of Object.entries(words)) header.writeInt16BE(value, Number(byte) - 1);
  return header;
}

/** In Hz; low enough for the coarse sampling. */
const FREQUENCY = 12;

export function stackFile(): Buffer {
  const random = seededRandom(2031);
  const traces = coveredSpots().map((spot, index) => {
    const trace = Buffer.alloc(240 + SAMPLING.count);
    const [x, y] = coordinatesOf(spot).map((metres) => Math.round(10 * metres));
    const longs = {
      1: index + 1,
      181: x,
      185: y,
      189: SURVEY.firstLine + spot.row,
      193: SURVEY.firstCrossLine + spot.column,
    };
    const shorts = { 29: 1, 71: -10, 89: 1, 115: SAMPLING.count, 117: 1000 * SAMPLING.interval };
    for (const [byte, value] of Object.entries(longs)) trace.writeInt32BE(value, Number(byte) - 1);
    for (const [byte, value] of Object.entries(shorts)) trace.writeInt16BE(value, Number(byte) - 1);
    const reflectors = reflectorsAt(spot);
    for (let sample = 0; sample < SAMPLING.count; sample++) {
      const time = sample * SAMPLING.interval;
      let amplitude = time > reflectors[0].time ? 14 * (random() - 0.5) : 0;
      for (const reflector of reflectors) {
        const square = ((Math.PI * FREQUENCY * (time - reflector.time)) / 1000) ** 2;
        amplitude += 100 * (1 - 2 * square) * Math.exp(-square);
      }
      trace.writeInt8(Math.round(amplitude), 240 + sample);
    }
    return trace;
  });
  return Buffer.concat([fileHeader(), ...traces]);
}

/** A function is picked somewhere in each square of this many cells. */
const BLOCK = 5;

/** Picked on the reflectors with a little error, and placed by x and y alone. */
export function stackPicks(): string {
  const random = seededRandom(1955);
  const rows = ['x,y,time_ms,vrms'];
  for (let row = 0; row < SURVEY.lines; row += BLOCK) {
    for (let column = 0; column < SURVEY.crossLines; column += BLOCK) {
      const spot = { row: row + 0.7 * BLOCK * random(), column: column + 0.7 * BLOCK * random() };
      if (spot.row > SURVEY.lines - 1 || spot.column > SURVEY.crossLines - 1 || !isCovered(spot)) continue;
      const place = coordinatesOf(spot).map((metres) => metres.toFixed(1));
      reflectorsAt(spot).forEach(({ time, rms }, nth) => {
        const error = nth === 0 ? 0 : 0.004 * (random() - 0.5);
        rows.push([...place, time.toFixed(0), (rms * (1 + error)).toFixed(0)].join());
      });
    }
  }
  return deckText(rows);
}

export function waterBottom(): string {
  const rows = coveredSpots().map((spot) =>
    [SURVEY.firstLine + spot.row, SURVEY.firstCrossLine + spot.column, reflectorsAt(spot)[0].time.toFixed(1)].join(),
  );
  return deckText(['inline,crossline,time_ms', ...rows]);
}
