// A feathered line on a bend, as the boat delivers it: shots, the observer's log and a P1/90. Metres throughout.
import type { LineHeader } from '../../core/codec';
import { viewOf } from '../../core/fields';
import { silentHost } from '../../core/host';
import { inGroups } from '../../core/text';
import { createSegy } from '../../formats/traces/segy/write';
import type { Sample } from './sample';
import { deckText, field, seededRandom } from './shapes';

const LINE = {
  name: 'DEMO-7',
  firstPoint: 1001,
  points: 30,
  moveup: 50,
  groups: 12,
  groupInterval: 50,
  nearOffset: 100,
};
const TRACE = { sampleCount: 140, interval: 4 };
const START = { x: 456_000, y: 6_780_000, course: 70, turnRadius: 4000 };
const FIRST_RECORD = 201;
const LOST_POINT = 1014;
const WATER_VELOCITY = 1480;
const SOURCE_DEPTH = 6;

type Position = { x: number; y: number };

const radians = (degrees: number): number => (degrees * Math.PI) / 180;
const sailed = (point: number): number => (point - LINE.firstPoint) * LINE.moveup;
const courseAt = (point: number): number => radians(START.course) + sailed(point) / START.turnRadius;
const waterAt = (point: number): number => 250 + 0.01 * sailed(point);

function sourceAt(point: number): Position {
  const first = radians(START.course);
  return {
    x: START.x + START.turnRadius * (Math.cos(first) - Math.cos(courseAt(point))),
    y: START.y + START.turnRadius * (Math.sin(courseAt(point)) - Math.sin(first)),
  };
}

/** The tide sets the cable to starboard, most in the middle of the line. Group 1 is the nearest. */
function groupsAt(point: number): Position[] {
  const { x, y } = sourceAt(point);
  const feather = radians(6 + 8 * Math.sin((Math.PI * (point - LINE.firstPoint)) / LINE.points));
  const bearing = courseAt(point) - feather;
  return Array.from({ length: LINE.groups }, (_, group) => {
    const distance = LINE.nearOffset + group * LINE.groupInterval;
    return { x: x - distance * Math.sin(bearing), y: y - distance * Math.cos(bearing) };
  });
}

const POINTS = Array.from({ length: LINE.points }, (_, nth) => LINE.firstPoint + nth);
/** Each record's shot point. The first is a noise record, and one shot was never recorded. */
const RECORDS = [undefined, ...POINTS.filter((point) => point !== LOST_POINT)];

function logFile(): string {
  const rows = RECORDS.map((point, nth) => {
    const remark = point === LOST_POINT + 1 ? `"SP ${LOST_POINT} lost, tape change"` : '';
    return `${FIRST_RECORD + nth},${point === undefined ? 'no shot,,noise record' : `${point},${SOURCE_DEPTH},${remark}`}`;
  });
  return deckText([
    `Observer's log of line ${LINE.name} (synthetic)`,
    'FFID,Shot point,Gun depth (m),Remarks',
    ...rows,
  ]);
}

function navigationFile(): string {
  const header = [
    ['0100SURVEY AREA', 'SYNTHETIC, A SAMPLE THAT COMES WITH USP'],
    ['1100RECEIVER GROUPS PER SHOT', `${LINE.groups}`],
    ['1500GEODETIC DATUM AS PLOTTED', 'WGS-84      WGS-84       6378137.000 298.2572236'],
    ['1800PROJECTION TYPE', '001 UNIVERSAL TRANSVERSE MERCATOR'],
    ['1900PROJECTION ZONE', '31 N'],
    ['2000GRID UNITS', '1METRES'],
  ].map(([code, value]) => `H${code.padEnd(31)}${value}`);
  const position = ({ x, y }: Position): string => field(x, 9, 1) + field(y, 9, 1);
  const shots = POINTS.flatMap((point) => {
    const groups = groupsAt(point).map((group, nth) => field(nth + 1, 4) + position(group) + field(8 + nth / 10, 4, 1));
    return [
      `S${LINE.name.padEnd(15)}11 ${field(point, 6)}${' '.repeat(21)}${position(sourceAt(point))}${field(waterAt(point), 6, 1)}`,
      ...inGroups(groups, 3).map((three) => `R${three.join('')}1`),
    ];
  });
  return deckText([...header, ...shots]);
}

function rickerAt(seconds: number): number {
  const square = (Math.PI * 30 * seconds) ** 2;
  return (1 - 2 * square) * Math.exp(-square);
}

/** The direct wave and the sea floor's reflection. */
function signalAt(time: number, point: number, group: Position): number {
  const source = sourceAt(point);
  const offset = Math.hypot(group.x - source.x, group.y - source.y);
  const floor = Math.hypot(2 * waterAt(point - offset / 2 / LINE.moveup), offset) / WATER_VELOCITY;
  return (90 / offset) * rickerAt(time - offset / WATER_VELOCITY) + (0.3 / floor) * rickerAt(time - floor);
}

function featheredShots(): Buffer {
  const header: LineHeader = { ...TRACE, start: 0, tracesPerRecord: LINE.groups, words: {}, history: [] };
  const { layout, initialize, stamp, encodeHeader } = createSegy(
    { header, content: 'new', geometry: 'line', toPipe: false, recordsChanged: true, map: new Map(), words: new Set() },
    silentHost,
  );
  const count = RECORDS.length * LINE.groups;
  const bytes = Buffer.alloc(count * layout.stride);
  const traces = { bytes, view: viewOf(bytes), stride: layout.stride, count };
  const random = seededRandom(1990);
  RECORDS.forEach((point, record) => {
    groupsAt(point ?? LINE.firstPoint).forEach((group, channel) => {
      const trace = record * LINE.groups + channel;
      initialize?.(traces, trace);
      stamp?.(traces, trace);
      layout.places.get('PrRcNm')?.set(traces, trace, FIRST_RECORD + record);
      layout.places.get('PrTrNm')?.set(traces, trace, channel + 1);
      for (let i = 0; i < TRACE.sampleCount; i++) {
        const signal = point === undefined ? 0 : signalAt((i * TRACE.interval) / 1000, point, group);
        bytes.writeFloatBE(
          Math.round(1000 * signal + 12 * (random() - 0.5)),
          trace * layout.stride + layout.sampleOffset + 4 * i,
        );
      }
    });
  });
  return Buffer.concat([encodeHeader(header, count), bytes]);
}

export const FEATHERED_SAMPLES: readonly Sample[] = [
  { name: 'feathered.sgy', what: 'raw shots of a feathered line on a bend', make: featheredShots },
  { name: 'feathered.csv', what: "the observer's log of that line", make: logFile },
  { name: 'feathered.p190', what: 'its navigation, in UKOOA P1/90', make: navigationFile },
];
