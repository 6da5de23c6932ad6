// A line as the boat delivers it: shots, the observer's log and a P1/90. Metres throughout.
import type { LineHeader } from '../../core/codec';
import { viewOf } from '../../core/fields';
import { silentHost } from '../../core/host';
import { inGroups } from '../../core/text';
import { decodeCards, writeCard } from '../../formats/traces/segy/text-header';
import { createSegy } from '../../formats/traces/segy/write';
import { deckText, field } from './shapes';

export type Position = { x: number; y: number };

export interface Voyage {
  name: string;
  firstPoint: number;
  points: number;
  /** It was shot, and never recorded. */
  lostPoint: number;
  firstRecord: number;
  moveup: number;
  groups: number;
  groupInterval: number;
  nearOffset: number;
  start: Position & { course: number; turnRadius: number };
  /** In degrees to starboard: the least, and how much more the tide adds in the middle of the line. */
  feather: readonly [number, number];
  /** Without these, the source and the cable are at the surface. */
  depths?: { source: number; ofGroup(nth: number): number };
  waterAt(point: number): number;
}

export interface Recording {
  sampleCount: number;
  interval: number;
  /** One byte a sample, in place of floats. */
  bytes?: boolean;
  /** A record without a shot point is a noise record. Groups count from 0. */
  trace(point: number | undefined, group: number): ArrayLike<number>;
}

const radians = (degrees: number): number => (degrees * Math.PI) / 180;
const SAMPLE_CODE = { byte: 3225, int8: 8 };

export class Delivery {
  readonly #points: number[];
  /** Each record's shot point. The first is a noise record. */
  readonly #records: (number | undefined)[];

  constructor(private readonly voyage: Voyage) {
    this.#points = Array.from({ length: voyage.points }, (_, nth) => voyage.firstPoint + nth);
    this.#records = [undefined, ...this.#points.filter((point) => point !== voyage.lostPoint)];
  }

  sourceAt(point: number): Position {
    const { x, y, course, turnRadius } = this.voyage.start;
    return {
      x: x + turnRadius * (Math.cos(radians(course)) - Math.cos(this.#courseAt(point))),
      y: y + turnRadius * (Math.sin(this.#courseAt(point)) - Math.sin(radians(course))),
    };
  }

  /** Group 1 is the nearest. */
  groupsAt(point: number): Position[] {
    const { firstPoint, points, feather, groups, nearOffset, groupInterval } = this.voyage;
    const { x, y } = this.sourceAt(point);
    const bearing =
      this.#courseAt(point) - radians(feather[0] + feather[1] * Math.sin((Math.PI * (point - firstPoint)) / points));
    return Array.from({ length: groups }, (_, group) => {
      const distance = nearOffset + group * groupInterval;
      return { x: x - distance * Math.sin(bearing), y: y - distance * Math.cos(bearing) };
    });
  }

  log(): string {
    const { name, lostPoint, firstRecord, depths } = this.voyage;
    const rows = this.#records.map((point, nth) => {
      const lost = point === lostPoint + 1 ? `"SP ${lostPoint} lost, tape change"` : '';
      const gun = depths ? [point && depths.source] : [];
      return [firstRecord + nth, point ?? 'no shot', ...gun, point ? lost : 'noise record'].join();
    });
    const headings = `FFID,Shot point,${depths ? 'Gun depth (m),' : ''}Remarks`;
    return deckText([`Observer's log of line ${name} (synthetic)`, headings, ...rows]);
  }

  navigation(): string {
    const { name, groups, depths, waterAt } = this.voyage;
    const header = [
      ['0100SURVEY AREA', 'SYNTHETIC, A SAMPLE THAT COMES WITH USP'],
      ['1100RECEIVER GROUPS PER SHOT', `${groups}`],
      ['1500GEODETIC DATUM AS PLOTTED', 'WGS-84      WGS-84       6378137.000 298.2572236'],
      ['1800PROJECTION TYPE', '001 UNIVERSAL TRANSVERSE MERCATOR'],
      ['1900PROJECTION ZONE', '31 N'],
      ['2000GRID UNITS', '1METRES'],
    ].map(([code, value]) => `H${code.padEnd(31)}${value}`);
    const position = ({ x, y }: Position): string => field(x, 9, 1) + field(y, 9, 1);
    const depth = (nth: number): string => (depths ? field(depths.ofGroup(nth), 4, 1) : ' '.repeat(4));
    const shots = this.#points.flatMap((point) => {
      const cable = this.groupsAt(point).map((group, nth) => field(nth + 1, 4) + position(group) + depth(nth));
      return [
        `S${name.padEnd(15)}11 ${field(point, 6)}${' '.repeat(21)}${position(this.sourceAt(point))}${field(waterAt(point), 6, 1)}`,
        ...inGroups(cable, 3).map((three) => `R${three.join('')}1`),
      ];
    });
    return deckText([...header, ...shots]);
  }

  /** Their headers hold only the record and the channel. */
  shots({ sampleCount, interval, bytes: short, trace: samplesOf }: Recording): Buffer {
    const { groups, firstRecord } = this.voyage;
    const header: LineHeader = { sampleCount, interval, start: 0, tracesPerRecord: groups, words: {}, history: [] };
    const { layout, initialize, stamp, encodeHeader } = createSegy(
      {
        header,
        content: 'new',
        geometry: 'line',
        toPipe: false,
        recordsChanged: true,
        map: new Map(),
        words: new Set(),
      },
      silentHost,
    );
    const count = this.#records.length * groups;
    const stride = short ? layout.sampleOffset + sampleCount : layout.stride;
    const bytes = Buffer.alloc(count * stride);
    const traces = { bytes, view: viewOf(bytes), stride, count };
    for (let trace = 0; trace < count; trace++) {
      const [record, channel] = [Math.floor(trace / groups), trace % groups];
      initialize?.(traces, trace);
      stamp?.(traces, trace);
      layout.places.get('PrRcNm')?.set(traces, trace, firstRecord + record);
      layout.places.get('PrTrNm')?.set(traces, trace, channel + 1);
      const samples = samplesOf(this.#records[record], channel);
      for (let i = 0, at = trace * stride + layout.sampleOffset; i < sampleCount; i++) {
        if (short) bytes.writeInt8(Math.max(-127, Math.min(127, Math.round(samples[i]))), at + i);
        else bytes.writeFloatBE(Math.round(samples[i]), at + 4 * i);
      }
    }
    const file = Buffer.concat([encodeHeader(header, count), bytes]);
    if (!short) return file;
    // The writer makes new traces only of floats.
    const card = [...Array(40).keys()].find((nth) =>
      decodeCards(file.subarray(80 * nth, 80 * nth + 80)).includes('IEEE'),
    );
    if (card !== undefined) writeCard(file, card, 'Format ....... 1-byte integers, big-endian', true);
    file.writeInt16BE(SAMPLE_CODE.int8, SAMPLE_CODE.byte - 1);
    return file;
  }

  #courseAt(point: number): number {
    const { start, firstPoint, moveup } = this.voyage;
    return radians(start.course) + ((point - firstPoint) * moveup) / start.turnRadius;
  }
}
